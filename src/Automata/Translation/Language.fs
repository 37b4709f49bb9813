namespace LtlPlan.Automata

open System.Collections.Generic
open LtlPlan.Ltl.Syntax

/// An automaton that was read from a file, with the store that holds its guards.
[<ReferenceEquality>]
type internal Loaded = { Names: string[]; Store: Diagrams; Graph: Graph }

/// A set of words, as given by the user.
[<NoComparison>]
type internal Language =
    | Ltl of Term
    | Given of Loaded
    | Intersection of Language list
    | Outside of Language

module internal Language =
    let negate (language: Language) : Language =
        match language with
        | Ltl term -> Ltl(Term.apply Operator.Not [| term |])
        | Outside inner -> inner
        | _ -> Outside language

    /// The words in all of the languages. Formulas are joined into one, which translates better than their product.
    let all (languages: Language list) : Language =
        let others = languages |> List.filter (fun language -> not language.IsLtl)

        match
            languages
            |> List.choose (function
                | Ltl term -> Some term
                | _ -> None),
            others
        with
        | [], [] -> Ltl(Term.constant true)
        | [ term ], [] -> Ltl term
        | [], [ only ] -> only
        | [], _ -> Intersection others
        | terms, [] -> Ltl(Term.apply Operator.And (List.toArray terms))
        | terms, _ -> Intersection(Ltl(Term.apply Operator.And (List.toArray terms)) :: others)

    /// The propositions and comparisons, in order of first appearance.
    let rec atoms (language: Language) : Term[] =
        match language with
        | Ltl term -> Term.atoms term
        | Given loaded -> Array.map Term.proposition loaded.Names
        | Intersection parts -> parts |> Seq.collect atoms |> Seq.distinct |> Seq.toArray
        | Outside inner -> atoms inner

    /// The variables of the atoms.
    let propositions (language: Language) : string[] = atoms language |> Array.map _.Name

    /// The formulas among the parts.
    let rec terms (language: Language) : Term list =
        match language with
        | Ltl term -> [ term ]
        | Given _ -> []
        | Intersection parts -> List.collect terms parts
        | Outside inner -> terms inner

    let rec mapTerms (change: Term -> Term) (language: Language) : Language =
        match language with
        | Ltl term -> Ltl(change term)
        | Given _ -> language
        | Intersection parts -> Intersection(List.map (mapTerms change) parts)
        | Outside inner -> Outside(mapTerms change inner)

    /// Languages whose intersection is this one: the conjuncts of a formula, also under a G.
    let rec conjuncts (language: Language) : Language list =
        let partsOf (term: Term) = Recursion.guard (fun () -> conjuncts (Ltl term))

        match language with
        | Intersection parts -> List.collect conjuncts parts
        | Ltl term when term.Operator = Operator.And -> term.Operands |> Seq.collect partsOf |> Seq.toList
        | Ltl term when term.Operator = Operator.Always && term.Operands[0].Operator = Operator.And ->
            term.Operands[0].Operands
            |> Seq.collect (fun part -> partsOf (Term(Operator.Always, "", term.Window, [| part |])))
            |> Seq.toList
        | _ -> [ language ]

    /// Languages whose union is this one.
    let rec disjuncts (language: Language) : Language list =
        let partsOf (term: Term) = Recursion.guard (fun () -> disjuncts (Ltl term))

        match language with
        | Ltl term when term.Operator = Operator.Or -> term.Operands |> Seq.collect partsOf |> Seq.toList
        | Ltl term when term.Operator = Operator.Implies -> negate (Ltl term.Operands[0]) :: partsOf term.Operands[1]
        | _ -> [ language ]

    /// How many conjuncts are written as G F of something.
    let recurrences (language: Language) : int =
        let isRecurrence (part: Language) =
            match part with
            | Ltl term -> term.Operator = Operator.Always && term.Operands[0].Operator = Operator.Eventually
            | _ -> false

        conjuncts language |> List.filter isRecurrence |> List.length

    /// The conjuncts, grouped so that no two groups share a proposition or have comparisons that bear on each other.
    let independentParts (language: Language) : Language[] =
        let parts = conjuncts language |> List.toArray
        let links = Array.init parts.Length (fun _ -> List<int>())
        let firstUser = Dictionary<string, int>()

        for i in 0 .. parts.Length - 1 do
            for atom in atoms parts[i] do
                let other = memoized firstUser (Theory.subjectOf atom) (fun () -> i)
                links[i].Add other
                links[other].Add i

        (Components.find (links |> Array.map _.ToArray())).Members
        |> Array.map (fun group -> all [ for i in Array.sort group -> parts[i] ])
