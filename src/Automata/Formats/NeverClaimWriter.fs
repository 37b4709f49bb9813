/// Writes a state-based automaton as a never claim for Spin.
module internal LtlPlan.Automata.NeverClaimWriter

open System
open System.Collections.Generic
open System.IO
open System.Text.RegularExpressions
open LtlPlan.Ltl.Syntax

/// Promela's keywords, and the macros that its preprocessor defines.
let private reserved =
    HashSet(
        ("active assert atomic bit bool break byte c_code c_decl c_expr c_state c_track chan D_proctype d_step do else "
         + "empty enabled eval false fi for full get_priority goto hidden if in init inline int len linux local ltl "
         + "mtype nempty never nfull notrace np_ od of pc_value pid print printf printm priority proctype "
         + "provided return run "
         + "select set_priority short show skip timeout trace true typedef unix unless unsigned xr xs")
            .Split
            ' '
    )

let private isIdentifier (name: string) =
    Regex.IsMatch(name, @"\A(?!(accept_|T0_)(init|all|S\d+)\z)[A-Za-z][A-Za-z0-9_]{0,200}\z")
    && not (reserved.Contains name)

/// A name that Promela would read as anything but a variable is replaced, so that it never becomes code.
let private identifiers (names: string[]) : string[] =
    let taken = HashSet names

    let rec unused (name: string) = if taken.Add name then name else unused (name + "_")

    names
    |> Array.map (fun name ->
        if isIdentifier name then
            name
        else
            unused (
                "p_" + (Names.excerpt name |> String.map (fun c -> if Char.IsAsciiLetterOrDigit c then c else '_'))
            ))

let private comment (text: string) = "/* " + text.Replace("*/", "* /").Replace("/*", "/ *") + " */"

let write (output: TextWriter) (listing: Listing) : unit =
    let variables = identifiers listing.Names
    let guards = GuardWriter(listing.Diagrams, { Variables = variables; True = "1"; And = " && "; Or = " || " })
    let arcs = listing.Graph.Arcs

    // Spin forbids an unconditional self-loop, and takes the end of the claim to accept all that follows.
    let acceptsAll (state: int) =
        listing.Accepting[state]
        && arcs[state] |> Array.exists (fun arc -> arc.Target = state && arc.Guard = Anything)

    let label (state: int) =
        if acceptsAll state then
            "accept_all"
        else
            (if listing.Accepting[state] then "accept_" else "T0_") + (if state = 0 then "init" else $"S{state}")

    for name, variable in Seq.zip listing.Names variables do
        if name <> variable then output.WriteLine(comment $"{variable} stands for {Lexer.quote name}")

    output.WriteLine("never { " + comment listing.Title)

    for state in 0 .. arcs.Length - 1 do
        if not (acceptsAll 0 || acceptsAll state) then
            output.WriteLine $"{label state}:"
            output.WriteLine "  if"
            if arcs[state].Length = 0 then output.WriteLine $"  :: (0) -> goto {label state}"

            for arc in arcs[state] do
                output.WriteLine $"  :: ({guards.Write arc.Guard}) -> goto {label arc.Target}"

            output.WriteLine "  fi;"

    if Seq.exists acceptsAll (seq { 0 .. arcs.Length - 1 }) then
        output.WriteLine "accept_all:"
        output.WriteLine "  skip"

    output.WriteLine "}"
