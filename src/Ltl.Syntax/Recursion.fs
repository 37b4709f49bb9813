/// Recursion whose depth the input decides.
module internal LtlPlan.Ltl.Syntax.Recursion

open System.Runtime.CompilerServices
open System.Threading
open System.Threading.Tasks

[<Literal>]
let private StackBytes = 67_108_864

/// Runs the work on a new thread and waits for its result or its exception.
let private onFreshStack (work: unit -> 'T) : 'T =
    let result = TaskCompletionSource<'T>()

    let run () =
        try
            result.SetResult(work ())
        with error ->
            result.SetException error

    let thread = Thread(run, StackBytes, IsBackground = true)
    thread.Start()
    thread.Join()
    result.Task.GetAwaiter().GetResult()

/// Runs one level of a recursion, moving to a new stack when this one is nearly full.
let guard (work: unit -> 'T) : 'T =
    if RuntimeHelpers.TryEnsureSufficientExecutionStack() then work () else onFreshStack work
