/// Prefix notation, as in LBT: every operator stands before its operands, so "& F a G i b X c" is F a & G(b -> X c).
module internal LtlPlan.Ltl.Syntax.PrefixParser

open FParsec
open LtlPlan.Ltl.Syntax.Tokens

let grammar () : Reader<Term> =
    let formula, formulaRef = createParserForwardedToRef<Term, Reading>()

    let applied (count: int) (operator: Operator) : Reader<Term> =
        pipe2 (WindowParser.after operator) (parray count (nested formula)) (fun window operands ->
            Term(operator, "", window, operands))

    let afterWord ((reading: Reading, place: Place), text: string) : Reader<Term> =
        checkNesting (reading, place) (Lexer.operatorLetters text)

        match text, Lexer.constantOf text with
        | "t", _ -> preturn (Term.constant true)
        | "f", _ -> preturn (Term.constant false)
        | _, Some value -> preturn (Term.constant value)
        | "i", _ -> applied 2 Operator.Implies
        | "e", _ -> applied 2 Operator.Equivalent
        | _ when Lexer.prefixWords.ContainsKey text -> applied 1 Lexer.prefixWords[text]
        | _ when Lexer.infixWords.ContainsKey text -> applied 2 Lexer.infixWords[text]
        | _ ->
            let split = Parser.operatorsBeforeName reading text
            let name = text.Substring split

            (if name = "" then nested formula else preturn (Parser.named (reading, place) name))
            |>> Parser.under (text.Substring(0, split))

    // Two signs without a space between them are two operators here.
    let binary = Lexer.infixSymbols |> List.filter (fun (sign, _) -> sign <> "&&" && sign <> "||")

    formulaRef.Value <-
        choiceL
            [ here .>>. word .>> blanks >>= afterWord
              Lexer.symbol binary .>> blanks >>= applied 2
              Lexer.symbol Lexer.prefixSymbols .>> blanks >>= applied 1
              pipe2 here (Lexer.quoted .>> blanks) Parser.named
              ComparisonParser.braced ]
            "an operator or a proposition"

    formula
