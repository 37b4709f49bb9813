/// The complement of a Büchi automaton, for rules that come as automata and so have no formula to negate.
///
/// The runs on a word are kept as a row of disjoint sets of states: each set splits into the successors by accepting
/// edges and the others, and a state stays only in the first set that has it. The word is rejected exactly when, from
/// some step on, every set born of accepting edges dies out. The complement guesses that step and checks the deaths in
/// batches. See Allred and Ultes-Nitsche, "A simple and optimal complementation algorithm for Büchi automata"
/// (LICS 2018).
module internal LtlPlan.Automata.Complement

open System.Collections.Generic

type private Fate =
    | Undecided
    | Lasting
    /// Must die out, and is checked in the next batch.
    | Waiting
    /// Must die out in this batch.
    | Dying

type private Row = (Fate * int list) list

/// The classes of letters that the edges cannot tell apart.
let private letterClasses (diagrams: Diagrams) (arcs: Arc seq) : int list =
    let split (classes: int list) (guard: int) =
        diagrams.Budget.Spend(20L * int64 classes.Length)

        classes
        |> List.collect (fun letters -> [ diagrams.And(letters, guard); diagrams.Without(letters, guard) ])
        |> List.filter ((<>) Never)

    arcs |> Seq.map _.Guard |> Seq.distinct |> Seq.fold split [ Anything ]

let private endsBatch (row: Row) = row |> List.forall (fun (fate, _) -> fate <> Dying)

let private advance (diagrams: Diagrams) (graph: Graph) (row: Row) (letters: int) : Row =
    let taken = HashSet<int>()
    let doomed = if endsBatch row then Dying else Waiting

    let children (states: int list) (marks: uint64) =
        [ for state in states do
              diagrams.Budget.Spend(100L + 4L * int64 graph.Arcs[state].Length)

              for arc in graph.Arcs[state] do
                  if arc.Marks = marks && diagrams.And(arc.Guard, letters) <> Never && taken.Add arc.Target then
                      arc.Target ]

    [ for fate, states in row do
          for marks in [ 1UL; 0UL ] do
              match fate, List.sort (children states marks) with
              | _, [] -> ()
              | Lasting, born when marks = 1UL -> doomed, born
              | Waiting, born -> doomed, born
              | _, born -> fate, born ]

/// The automaton must have one acceptance set.
let run (diagrams: Diagrams) (graph: Graph) : Graph =
    let rows = Numbering<Row>(HashIdentity.Structural)
    rows.Add [ Undecided, [ 0 ] ] |> ignore

    let successors (row: Row) =
        let undecided = row |> List.exists (fun (fate, _) -> fate = Undecided)
        let marks = if not undecided && endsBatch row then 1UL else 0UL

        [| for letters in letterClasses diagrams (row |> Seq.collect snd |> Seq.collect (Array.get graph.Arcs)) do
               let next = advance diagrams graph row letters
               { Guard = letters; Target = rows.Add next; Marks = marks }

               if undecided then
                   { Guard = letters; Target = rows.Add [ for _, states in next -> Lasting, states ]; Marks = marks } |]

    Graph.ofArcs 1 (Graph.explore diagrams rows successors)
