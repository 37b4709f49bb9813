/// Writes HOA v1, with one explicitly labelled edge per line.
module internal LtlPlan.Automata.HoaWriter

open System.IO
open LtlPlan.Ltl.Syntax

let private acceptance (listing: Listing) : string * string =
    match listing.Kind, listing.Graph.Sets with
    | AutomatonKind.Monitor, _ -> "all", "0 t"
    | AutomatonKind.Generalized, sets when sets > 1 ->
        $"generalized-Buchi {sets}", $"{sets} " + (Seq.init sets (fun set -> $"Inf({set})") |> String.concat "&")
    | _ -> "Buchi", "1 Inf(0)"

let write (output: TextWriter) (listing: Listing) : unit =
    let guards =
        GuardWriter(
            listing.Diagrams,
            { Variables = Array.init listing.Names.Length string; True = "t"; And = "&"; Or = " | " }
        )

    let accName, condition = acceptance listing
    let names = listing.Names |> Seq.map (fun name -> " " + Lexer.quote name) |> String.concat ""
    let placement = if listing.Kind = AutomatonKind.Generalized then "trans-acc" else "state-acc"
    let determinism = if Graph.isDeterministic listing.Diagrams listing.Graph then " deterministic" else ""

    output.WriteLine "HOA: v1"
    output.WriteLine $"name: {Lexer.quote listing.Title}"
    output.WriteLine $"States: {listing.Graph.Size}"
    output.WriteLine "Start: 0"
    output.WriteLine $"AP: {listing.Names.Length}{names}"
    output.WriteLine $"acc-name: {accName}"
    output.WriteLine $"Acceptance: {condition}"
    output.WriteLine $"properties: trans-labels explicit-labels {placement}{determinism}"
    output.WriteLine "--BODY--"

    for state, arcs in Seq.indexed listing.Graph.Arcs do
        let mark = if listing.Accepting[state] && listing.Kind <> AutomatonKind.Monitor then " {0}" else ""
        output.WriteLine $"State: {state}{mark}"

        for arc in arcs do
            output.WriteLine("[" + guards.Write arc.Guard + "] " + string arc.Target + listing.SetsOf arc)

    output.WriteLine "--END--"
