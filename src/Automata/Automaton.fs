namespace LtlPlan.Automata

open System
open System.Collections.Generic
open System.IO
open LtlPlan
open LtlPlan.Ltl.Syntax

/// The propositions and guards of one finished automaton, copied out of the translator that built it.
[<Sealed>]
type internal Alphabet(variables: string[], source: Diagrams) =
    let names = Variable.names variables
    let diagrams = Diagrams source.Budget.ForListing

    let writer = lazy GuardWriter(diagrams, GuardSyntax.Formula variables)
    let mutable import = source.Folder(diagrams.Leaf, fun variable low high -> diagrams.Test(variable, low, high))

    member _.Variables: string[] = variables
    member _.Names: string[] = names

    /// Nodes may be added only through Extend.
    member _.Diagrams: Diagrams = diagrams

    /// Copies the automaton's diagrams, once, and lets go of the translator's.
    member _.Adopt(copy: (int -> int) -> 'T) : 'T =
        let copied = copy import
        import <- id
        copied

    /// Runs work that may add nodes, on one thread at a time and within the limit on work.
    member _.Extend(work: unit -> 'T) : 'T =
        try
            lock diagrams (fun () ->
                diagrams.Budget.Renew()
                work ())
        with LimitPassed cause ->
            raise (InputException $"cannot list the edges: {cause}")

    member this.Text(guard: int) : string = this.Extend(fun () -> writer.Value.Write guard)

    member _.Evaluate(diagram: int, letter: uint64) : int =
        if names.Length > 64 then
            raise (
                InputException
                    $"a rule has {names.Length} propositions, past the limit of 64; split it into several rules"
            )

        diagrams.Evaluate(diagram, letter)

/// An edge of an automaton.
[<Sealed>]
type Edge internal (alphabet: Alphabet, arc: Arc) =
    /// The state that the edge leads to.
    member _.Target: int = arc.Target

    /// Bit i says that the edge is in acceptance set i. Always 0 in an automaton that accepts on states.
    member _.Marks: uint64 = arc.Marks

    /// The guard as a formula, such as "a & !b".
    member _.Guard: string = alphabet.Text arc.Guard

    /// Whether the guard holds on a letter whose bit i is the automaton's proposition i.
    member _.Holds(letter: uint64) : bool = alphabet.Evaluate(arc.Guard, letter) = 1

    /// The same for a letter with one value per proposition, of which there may be any number.
    member internal _.HoldsOn(letter: bool[]) : bool = alphabet.Diagrams.Evaluate(arc.Guard, ReadOnlySpan letter) = 1

    member internal _.IsUnguarded: bool = arc.Guard = Anything
    member internal _.HasGuardOf(other: Edge) : bool = arc.Guard = other.Arc.Guard
    member private _.Arc: Arc = arc

/// The read-only view that all automata share. Immutable, and safe to share between threads.
[<AbstractClass>]
type Automaton internal (kind: AutomatonKind, name: string, alphabet: Alphabet, accepting: bool[], graph: Lazy<Graph>) =
    let propositions = Array.AsReadOnly alphabet.Names

    let edges =
        lazy
            (let toEdge (arc: Arc) =
                Edge(alphabet, (if kind = AutomatonKind.Generalized then arc else { arc with Marks = 0UL }))

             graph.Value.Arcs |> Array.map (fun arcs -> Array.AsReadOnly(Array.map toEdge arcs)))

    let print (write: TextWriter -> Listing -> unit) =
        use text = new StringWriter(NewLine = "\n")

        let listing =
            { Kind = kind
              Title = name |> String.map (fun c -> if Char.IsControl c then ' ' else c)
              Variables = alphabet.Variables
              Diagrams = alphabet.Diagrams
              Graph = graph.Value
              Accepting = if accepting.Length = 0 then [| false |] else accepting }

        alphabet.Extend(fun () -> write text listing)
        text.ToString()

    member internal _.Graph: Graph = graph.Value

    /// What the automaton reads, and when it accepts.
    member _.Kind: AutomatonKind = kind

    /// The text of the rule that it was built from.
    member _.Title: string = name

    /// Bit i of a letter says whether proposition i holds. Higher bits are ignored.
    member _.Propositions: IReadOnlyList<string> = propositions

    /// States are numbered from 0.
    member _.StateCount: int = accepting.Length

    /// The initial state: 0, or -1 for a monitor or finite automaton that accepts nothing and so has no states.
    member _.Initial: int = if accepting.Length = 0 then -1 else 0

    /// Whether a state is accepting: every state of a monitor, none of a generalised automaton, and never -1.
    member _.IsAccepting(state: int) : bool = state >= 0 && accepting[state]

    /// The edges that leave a state.
    member _.Edges(state: int) : IReadOnlyList<Edge> = edges.Value[state]

    /// The automaton in HOA v1. One with no states is written as one state without edges.
    member _.ToHoa() : string = print HoaWriter.write

    /// The automaton in Graphviz's DOT language.
    member _.ToDot() : string = print DotWriter.write

    /// A Büchi automaton or a monitor as a never claim for Spin. Other kinds are an InputException.
    member _.ToNeverClaim() : string =
        if kind <> AutomatonKind.Buchi && kind <> AutomatonKind.Monitor then
            raise (InputException "a never claim can hold only a Büchi automaton or a monitor")

        print NeverClaimWriter.write
