namespace LtlPlan.Automata

open System.Collections.Generic
open LtlPlan.Ltl.Syntax

/// An infinite word: a prefix, then a cycle that repeats for ever. A letter is the set of the propositions that hold.
[<Sealed>]
type Lasso internal (prefix: string[][], cycle: string[][]) =
    static let toWord (letters: string[][]) : IReadOnlyList<IReadOnlySet<string>> =
        System.Array.AsReadOnly(letters |> Array.map (fun letter -> HashSet letter :> IReadOnlySet<string>))

    /// The letters before the cycle; there may be none.
    member val Prefix: IReadOnlyList<IReadOnlySet<string>> = toWord prefix

    /// The letters that repeat; there is at least one.
    member val Cycle: IReadOnlyList<IReadOnlySet<string>> = toWord cycle

    /// The word as in "{a} {} then repeat {a,b}".
    override _.ToString() : string =
        let show (letters: string[][]) =
            letters
            |> Seq.map (fun letter -> "{" + String.concat "," (Seq.map Printer.name letter) + "}")
            |> String.concat " "

        (if prefix.Length = 0 then "" else show prefix + " then ") + "repeat " + show cycle
