using Xunit.Abstractions;

[assembly: TestCollectionOrderer("LtlPlan.Acceptance.Packaging.NewcomerFirst", "LtlPlan.Acceptance")]

namespace LtlPlan.Acceptance.Packaging;

/// <summary>
/// The packaging tests run one after another for minutes, so they start first and the rest run beside them.
/// </summary>
public sealed class NewcomerFirst : ITestCollectionOrderer
{
    public IEnumerable<ITestCollection> OrderTestCollections(IEnumerable<ITestCollection> testCollections) =>
        testCollections.OrderBy(collection => collection.DisplayName != nameof(Newcomer));
}
