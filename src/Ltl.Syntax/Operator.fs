namespace LtlPlan.Ltl.Syntax

/// What stands at the root of a formula.
type Operator =
    /// The constant true.
    | True = 0
    /// The constant false.
    | False = 1
    /// A named proposition.
    | Proposition = 2
    /// Negation.
    | Not = 3
    /// Conjunction of two or more operands.
    | And = 4
    /// Disjunction of two or more operands.
    | Or = 5
    /// Implication.
    | Implies = 6
    /// Equivalence.
    | Equivalent = 7
    /// Exclusive or.
    | Xor = 8
    /// X and X[n]: that step exists, and the operand holds there.
    | Next = 9
    /// WX and WX[n]: the operand holds at that step if it exists.
    | WeakNext = 10
    /// F and F[a..b].
    | Eventually = 11
    /// G and G[a..b].
    | Always = 12
    /// a U b: b comes, and a holds before it.
    | Until = 13
    /// a R b: b holds up to and including the first a, or for ever.
    | Release = 14
    /// a W b: a holds before the first b, or for ever.
    | WeakUntil = 15
    /// a M b: a comes, and b holds up to and including it.
    | StrongRelease = 16
    /// Y: there was a previous step, and the operand held there.
    | Yesterday = 17
    /// O: now or at some earlier step.
    | Once = 18
    /// H: now and at every earlier step.
    | Historically = 19
    /// a S b: b held at some step up to now, and a at every step after it.
    | Since = 20
    /// A comparison such as speed > 3. Like a proposition, it has no operands.
    | Comparison = 21
