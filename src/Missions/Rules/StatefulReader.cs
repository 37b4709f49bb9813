using LtlPlan.Ltl.Syntax;
using LtlPlan.Planning;

namespace LtlPlan.Missions;

/// <summary>
/// A rule that reads variables. Their values follow from the actions so far, so it keeps them beside its own state, and
/// adds those that hold to each letter.
/// </summary>
internal sealed class StatefulReader : RulePart
{
    private readonly RulePart inner;
    private readonly Ledger ledger;
    private readonly Formula[] atoms;
    private readonly Tuples states = new(2);

    /// <param name="inner">The rule's own reader.</param>
    /// <param name="ledger">The variables.</param>
    /// <param name="values">The ledger's state at the start.</param>
    /// <param name="atoms">The Booleans and the comparisons of counters that the rule reads.</param>
    public StatefulReader(RulePart inner, Ledger ledger, int values, Formula[] atoms)
        : base(inner.Rule, inner.Whole)
    {
        (this.inner, this.ledger, this.atoms) = (inner, ledger, atoms);
        (IsSatisfiable, Eventualities, AcceptanceSets, Clocks) = (
            inner.IsSatisfiable,
            inner.Eventualities,
            inner.AcceptanceSets,
            inner.Clocks
        );
        Starts = Array.ConvertAll(inner.Starts, start => Number(start, values));
    }

    public override bool IsFulfilled(int state) => state >= 0 && Own(state) >= 0 && inner.IsFulfilled(Own(state));

    public override bool Accepts(int state) => inner.Accepts(Own(state));

    public override bool Reads(string proposition) => inner.Reads(proposition) || ledger.Reads(proposition);

    public override Choice[] Choices(int state, string[] letter)
    {
        if (IsGivenUp(state))
        {
            return inner.Choices(state, letter);
        }

        int values = states[state][1],
            next = ledger.After(values, letter);
        string[] whole = [.. letter, .. atoms.Where(atom => ledger.Holds(atom, values)).Select(atom => atom.Name)];
        return next < 0
            ? []
            : Array.ConvertAll(inner.Choices(Own(state), whole), c => c with { Next = Number(c.Next, next) });
    }

    private int Own(int state) => state < 0 ? state : states[state][0];

    private int Number(int own, int values) => inner.IsGivenUp(own) ? Unread : states.Number([own, values]);
}
