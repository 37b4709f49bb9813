using System.Collections.Concurrent;
using System.Text.Json;
using LtlPlan.Labeling;

namespace LtlPlan.Cli;

/// <summary>
/// The process behind the Python package. It answers calls from its standard input until that is closed, each on a
/// thread of its own, and keeps the objects that Python holds. The protocol is private to the package.
/// </summary>
internal sealed class PythonWorker(Stream input, Stream output)
{
    /// <summary>The one argument that starts the command as a worker.</summary>
    public const string Argument = "--python-worker";

    private const int StackBytes = 16 << 20;

    // Calls that are running when Python ends have this long to remove their unfinished files.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(0.5);

    private readonly ConcurrentDictionary<long, CancellationTokenSource> running = [];
    private readonly ConcurrentQueue<Message> waiting = [];
    private readonly KeptObjects objects = new();
    private readonly Lock writing = new();
    private int idle;

    public static int Run()
    {
        var worker = new PythonWorker(Console.OpenStandardInput(), Console.OpenStandardOutput());
        Console.SetOut(TextWriter.Null);
        worker.Serve();
        return ExitCode.Done;
    }

    private void Serve()
    {
        // It is not disposed, since idle threads wait on it until the process ends.
        var arrivals = new SemaphoreSlim(0);
        while (Message.Read(input) is { } message)
        {
            objects.Release(message.Body.GetProperty("release"));
            if (!message.Body.TryGetProperty("call", out _))
            {
                running.GetValueOrDefault(message.Id)?.Cancel();
                continue;
            }

            Follow(message.Body.GetProperty("folder").GetString());
            running[message.Id] = new CancellationTokenSource();
            waiting.Enqueue(message);
            arrivals.Release();
            if (Interlocked.Decrement(ref idle) < 0)
            {
                Interlocked.Increment(ref idle);
                new Thread(() => AnswerAll(arrivals), StackBytes) { IsBackground = true }.Start();
            }
        }

        running.Values.ToList().ForEach(stop => stop.Cancel());
        SpinWait.SpinUntil(() => running.IsEmpty, Grace);
    }

    /// <summary>Goes to Python's current folder, so that a relative path means the same in both.</summary>
    private static void Follow(string? folder)
    {
        if (Directory.Exists(folder))
        {
            Environment.CurrentDirectory = folder;
        }
    }

    private void AnswerAll(SemaphoreSlim arrivals)
    {
        while (true)
        {
            arrivals.Wait();
            AnswerNext();
        }
    }

    private void AnswerNext()
    {
        _ = waiting.TryDequeue(out Message? message);
        long id = message!.Id;
        var call = new Call(message, objects, share => Send(new Reply(new { id, share }, objects)), running[id].Token);
        Reply reply;
        try
        {
            reply = new Reply(
                new
                {
                    id,
                    Result = Calls.Answer(message.Body.GetProperty("call").GetString()!, call),
                    call.Warnings,
                },
                objects
            );
        }
        catch (Exception fault)
        {
            var (kind, text) = Describe(fault);
            reply = new Reply(new { id, Error = new { kind, text } }, objects);
        }

        running.TryRemove(id, out _);
        Interlocked.Increment(ref idle);
        Send(reply);
        message.Recycle();
    }

    private void Send(Reply reply)
    {
        lock (writing)
        {
            reply.WriteTo(output);
        }
    }

    private static (string Kind, string Text) Describe(Exception fault) =>
        fault switch
        {
            AggregateException { InnerException: { } inner } => Describe(inner),
            InputException or ArgumentException or JsonException => ("input", fault.Message),
            DeviceException => ("device", fault.Message),
            OutOfMemoryException => ("memory", fault.Message),
            _ => ("fault", fault.ToString()),
        };
}
