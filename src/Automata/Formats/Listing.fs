namespace LtlPlan.Automata

/// What an automaton reads, and when it accepts.
type AutomatonKind =
    /// Infinite words whose run visits accepting states again and again.
    | Buchi = 0
    /// Infinite words whose run takes an edge of every acceptance set again and again.
    | Generalized = 1
    /// Finite words that are no bad prefix: every run accepts.
    | Monitor = 2
    /// Finite words whose run ends in an accepting state.
    | Finite = 3

/// All that a writer needs of an automaton. It has at least one state.
[<NoComparison; NoEquality>]
type internal Listing =
    { Kind: AutomatonKind
      Title: string
      Variables: string[]
      Diagrams: Diagrams
      Graph: Graph
      Accepting: bool[] }

    member this.Names: string[] = LtlPlan.Ltl.Syntax.Variable.names this.Variables

    /// The acceptance sets of an edge as " {0 2}", where acceptance is on edges and it is in any.
    member this.SetsOf(arc: Arc) : string =
        if this.Kind <> AutomatonKind.Generalized || arc.Marks = 0UL then
            ""
        else
            " {" + (Bits.toArray { Bits.empty with Low = arc.Marks } |> Seq.map string |> String.concat " ") + "}"
