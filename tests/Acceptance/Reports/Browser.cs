using System.Collections.Concurrent;
using PuppeteerSharp;

namespace LtlPlan.Acceptance.Reports;

/// <summary>Headless Chromium, started when the first test opens a page.</summary>
public sealed class Browser : IAsyncLifetime
{
    private readonly Lazy<Task<IBrowser>> chromium = new(() =>
        Puppeteer.LaunchAsync(
            new LaunchOptions
            {
                ExecutablePath = Needs.Find("chromium")
                    ?? throw new InvalidOperationException("Chromium is not installed."),
                Timeout = Patience,
                DefaultViewport = new ViewPortOptions { Width = 1200, Height = 1000 },
                Args =
                [
                    "--disable-gpu",
                    "--disable-quic",
                    "--no-first-run",
                    "--disable-background-networking",
                    "--disable-component-update",
                    "--disable-sync",
                    .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
                ],
            }
        )
    );

    private const int Patience = 180_000;

    /// <summary>
    /// Opens a file with the network off. Errors, dialogs and requests for anything else are complaints.
    /// </summary>
    public async Task<(IPage Page, IEnumerable<string> Complaints)> Open(string path)
    {
        IPage page = await (await chromium.Value).NewPageAsync();
        ConcurrentQueue<string> complaints = [];
        string url = new Uri(path).AbsoluteUri;
        page.DefaultTimeout = Patience;
        page.Console += (_, e) => complaints.Enqueue(e.Message.Text);
        page.PageError += (_, e) => complaints.Enqueue(e.Message);
        page.Dialog += (_, e) =>
        {
            complaints.Enqueue($"dialog: {e.Dialog.Message}");
            _ = e.Dialog.Dismiss();
        };
        page.Request += (_, e) =>
        {
            if (e.Request.Url != url && !e.Request.Url.StartsWith("data:", StringComparison.Ordinal))
            {
                complaints.Enqueue($"request: {e.Request.Url}");
            }
        };
        await page.SetOfflineModeAsync(true);
        await page.GoToAsync(url);
        return (page, complaints);
    }

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        if (chromium is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
        {
            await (await chromium.Value).DisposeAsync();
        }
    }
}
