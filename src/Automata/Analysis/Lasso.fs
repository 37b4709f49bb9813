namespace LtlPlan.Automata

open System.Collections.Generic
open LtlPlan.Ltl.Syntax

/// A word: a prefix, then a cycle that repeats for ever. A letter is the set of the propositions that hold.
[<Sealed>]
type Lasso internal (variables: string[], prefix: int list[], cycle: int list[]) =
    let names = Variable.names variables

    let toWord (letters: int list[]) : IReadOnlyList<IReadOnlySet<string>> =
        System.Array.AsReadOnly
            [| for letter in letters -> HashSet(List.map (Array.get names) letter) :> IReadOnlySet<string> |]

    /// The letters before the cycle; there may be none.
    member val Prefix: IReadOnlyList<IReadOnlySet<string>> = toWord prefix

    /// The letters that repeat. There is at least one, unless a finite word was asked for.
    member val Cycle: IReadOnlyList<IReadOnlySet<string>> = toWord cycle

    /// The word as in "{a} {} then repeat {a,b}", or a finite one as in "{a} {}".
    override _.ToString() : string =
        let show (letters: int list[]) =
            letters
            |> Seq.map (fun letter ->
                "{" + String.concat "," (Seq.map (Array.get variables >> Variable.spell) letter) + "}")
            |> String.concat " "

        if cycle.Length = 0 then show prefix
        elif prefix.Length = 0 then "repeat " + show cycle
        else show prefix + " then repeat " + show cycle
