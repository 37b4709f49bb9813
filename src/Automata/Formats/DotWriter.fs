/// Writes Graphviz's DOT language.
module internal LtlPlan.Automata.DotWriter

open System.IO
open System.Text.RegularExpressions
open LtlPlan.Ltl.Syntax

/// Graphviz reads HTML entities even in a quoted label.
let private label (text: string) = Lexer.quote (Regex.Replace(text, @"&(?=#?\w+;)", "&amp;"))

let write (output: TextWriter) (listing: Listing) : unit =
    let guards = GuardWriter(listing.Diagrams, GuardSyntax.Formula listing.Variables)

    output.WriteLine "digraph automaton {"
    output.WriteLine $"  rankdir=LR; labelloc=t; label={label listing.Title};"
    output.WriteLine "  start [shape=none, label=\"\", width=0];"
    output.WriteLine "  start -> 0;"

    for state, arcs in Seq.indexed listing.Graph.Arcs do
        let shape =
            if listing.Accepting[state] && listing.Kind <> AutomatonKind.Monitor then "doublecircle" else "circle"

        output.WriteLine $"  {state} [shape={shape}];"

        for arc in arcs do
            output.WriteLine $"  {state} -> {arc.Target} [label={label (guards.Write arc.Guard + listing.SetsOf arc)}];"

    output.WriteLine "}"
