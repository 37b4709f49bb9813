/// What comparisons imply for each other: speed > 5 rules out speed < 3. Those of one subject, such as a signal, with
/// fixed values cut its range into stretches, and a letter is possible only if some stretch gives it.
module internal LtlPlan.Automata.Theory

open LtlPlan.Ltl.Syntax

/// A comparison as one of a subject with a mark. `Sign` is -1 where the subject stands on the right.
[<NoComparison; NoEquality>]
type private Test = { Atom: Term; Subject: string; Mark: float * string; Sign: int }

let private testOf (atom: Term) (compared: Comparison) : Test =
    let left, right = compared.Left.ToString(), compared.Right.ToString()
    let test subject mark sign = { Atom = atom; Subject = subject; Mark = mark; Sign = sign }
    let value (side: Quantity) = side.Compile (fun _ -> 0) [||], ""

    if compared.Right.Kind = QuantityKind.Text then
        test (left + "\n") (0.0, Names.canonical compared.Right.Name) 1
    elif compared.Right.Signals.IsEmpty then
        test left (value compared.Right) 1
    elif compared.Left.Signals.IsEmpty then
        test right (value compared.Left) -1
    elif left <= right then
        test (left + "\n" + right) (0.0, "") 1
    else
        test (right + "\n" + left) (0.0, "") -1

let private tests (atoms: Term seq) : Test[] =
    [| for atom in atoms do
           for compared in Option.toList atom.Comparison -> testOf atom compared |]

/// The same for comparisons that bear on each other, and for nothing else.
let subjectOf (atom: Term) : string =
    match atom.Comparison with
    | Some compared -> "\n" + (testOf atom compared).Subject
    | None -> atom.Name

/// The stretches are numbered upwards: the odd ones are the marks, and the even ones lie between them.
let private possibleLetters (related: Test[]) : Term =
    let marks = related |> Array.map _.Mark |> Array.distinct |> Array.sort
    let stretches = related |> Array.map (fun test -> 2 * System.Array.IndexOf(marks, test.Mark) + 1)

    let literal (stretch: int) (test: Test) (own: int) =
        if test.Atom.Comparison.Value.HoldsFor(test.Sign * compare stretch own) then
            test.Atom
        else
            Term.apply Operator.Not [| test.Atom |]

    Array.init (2 * marks.Length + 1) (fun stretch -> Array.map2 (literal stretch) related stretches)
    |> Array.map (Term.junction Operator.And)
    |> Term.junction Operator.Or

/// For each subject of several comparisons among the variables, the formula that says that all letters are possible.
let laws (variables: string[]) (limits: Limits) : (string * Term)[] =
    let start = { Source = "formula"; Line = 1; Column = 1 }

    variables
    |> Seq.filter Variable.isComparison
    |> Seq.map (fun variable -> fst (Parser.parse Parser.infixNotation (Variable.text variable) start None limits))
    |> tests
    |> Array.groupBy _.Subject
    |> Array.filter (fun (_, related) -> related.Length > 1)
    |> Array.map (fun (_, related) ->
        subjectOf related[0].Atom, Term.apply Operator.Always [| possibleLetters related |])

/// The term together with the laws of the subjects that it speaks of.
let constrain (laws: (string * Term)[]) (term: Term) : Term =
    let subjects = Term.atoms term |> Array.map subjectOf |> Set

    Term.junction
        Operator.And
        [| term
           for subject, law in laws do
               if subjects.Contains subject then law |]

/// The comparisons that the laws may not do justice to: those whose subject is no free number, or shares a signal with
/// another subject.
let doubtful (atoms: Term[]) : Term[] =
    let subjects =
        atoms
        |> Seq.collect (fun atom -> [ for signal in Term.signals atom -> signal, subjectOf atom ])
        |> Seq.distinct
        |> Seq.countBy fst
        |> dict

    atoms
    |> Array.filter (fun atom ->
        atom.Comparison
        |> Option.exists (fun compared ->
            compared.Left.Depth + compared.Right.Depth > 0
            || compared.Signals.IsEmpty
            || compared.Signals |> List.exists (fun signal -> subjects[signal] > 1)))
