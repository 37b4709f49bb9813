namespace LtlPlan.Automata

open System

/// An automaton on finite words with at most one next state for each letter.
[<AbstractClass>]
type DeterministicAutomaton private (kind: AutomatonKind, name: string, alphabet: Alphabet, steps: int[], final: bool[])
    =
    inherit
        Automaton(
            kind,
            name,
            alphabet,
            final,
            lazy (alphabet.Extend(fun () -> Dfa.toGraph alphabet.Diagrams { Steps = steps; Final = final }))
        )

    internal new(kind: AutomatonKind, name: string, alphabet: Alphabet, dfa: Dfa) =
        DeterministicAutomaton(
            kind,
            name,
            alphabet,
            alphabet.Adopt(fun import -> Array.map import dfa.Steps),
            dfa.Final
        )

    /// The state after a letter whose bit i is proposition i. It is -1 once no continuation can be accepted, and then
    /// stays -1. Allocates nothing. For automata of at most 64 propositions.
    member _.Step(state: int, letter: uint64) : int =
        if state < 0 then -1 else alphabet.Evaluate(steps[state], letter) - 1

    /// The same for a letter with one value per proposition, of which there may be any number.
    member _.Step(state: int, letter: ReadOnlySpan<bool>) : int =
        ArgumentOutOfRangeException.ThrowIfNotEqual(letter.Length, alphabet.Names.Length, nameof letter)
        if state < 0 then -1 else alphabet.Diagrams.Evaluate(steps[state], letter) - 1

    member internal _.Steps: int[] = steps
    member internal _.Nodes: Node[] = alphabet.Diagrams.Nodes

/// The minimal deterministic monitor of a rule. A word leads to -1 exactly when it is a bad prefix: when no infinite
/// continuation satisfies the rule. `Initial` is -1 for a rule that is unsatisfiable.
[<Sealed>]
type SafetyMonitor internal (name: string, alphabet: Alphabet, dfa: Dfa) =
    inherit DeterministicAutomaton(AutomatonKind.Monitor, name, alphabet, dfa)

/// The minimal deterministic automaton of the finite words that satisfy a rule (LTLf: X is strong and WX is weak).
/// The empty word satisfies no formula, not even G a, so the initial state is not accepting.
[<Sealed>]
type FiniteAutomaton internal (name: string, alphabet: Alphabet, dfa: Dfa) =
    inherit DeterministicAutomaton(AutomatonKind.Finite, name, alphabet, dfa)
