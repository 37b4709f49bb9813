/// Times as whole numbers of 1e-27 s, so that decimals add and compare exactly. They stay below 1e11 s.
module internal LtlPlan.Automata.Ticks

open System
open System.Globalization
open System.Runtime.CompilerServices
open Microsoft.FSharp.NativeInterop

// Conversions use stack memory, so that a step allocates nothing.
#nowarn "9"

/// The decimal places of a second that are kept.
[<Literal>]
let private Places = 27

[<Literal>]
let private MostDigits = 38

/// Powers of ten, which are worked out only where time is needed.
[<AbstractClass; Sealed>]
type private Powers() =
    static member val OfTen: Int128[] =
        Array.scan (fun (power: Int128) _ -> power * Int128(0UL, 10UL)) Int128.One [| 1..MostDigits |]

let inline ofInteger (value: int64) : Int128 = Int128(uint64 (value >>> 63), uint64 value)
let inline before (a: Int128) (b: Int128) : bool = Int128.op_LessThan (a, b)

/// digits * 10^exponent seconds, unless that is out of range.
[<MethodImpl(MethodImplOptions.AggressiveInlining)>]
let scale (digits: Int128) (exponent: int) : Int128 voption =
    let powers, shift = Powers.OfTen, Places + exponent

    if shift < 0 then ValueSome(digits / powers[-shift])
    elif before (Int128.Abs digits) powers[MostDigits - shift] then ValueSome(digits * powers[shift])
    else ValueNone

/// value * 10^exponent seconds, unless that is out of range.
let ofDecimal (value: decimal) (exponent: int) : Int128 voption =
    let bits = Span<int>(NativePtr.toVoidPtr (NativePtr.stackalloc<int> 4), 4)
    Decimal.GetBits(value, bits) |> ignore
    let digits = Int128(uint64 (uint32 bits[2]), (uint64 (uint32 bits[1]) <<< 32) ||| uint64 (uint32 bits[0]))
    scale (if value < 0m then -digits else digits) (exponent - int value.Scale)

/// The same for the shortest decimal that a double stands for, so that 0.1 is a tenth.
let ofDouble (value: float) (exponent: int) : Int128 voption =
    // A decimal of at most 15 digits that gives this double is the only one.
    let places =
        if abs value < 1e6 then 9
        elif abs value < 1e12 then 3
        else 0

    let factor =
        if places = 9 then 1e9
        elif places = 3 then 1e3
        else 1.0

    let digits = Math.Round(value * factor)

    if abs digits < 1e15 && digits / factor = value then
        scale (ofInteger (int64 digits)) (exponent - places)
    else
        let text = Span<char>(NativePtr.toVoidPtr (NativePtr.stackalloc<char> 32), 32)
        let mutable length = 0
        value.TryFormat(text, &length, ReadOnlySpan<char>.Empty, CultureInfo.InvariantCulture) |> ignore
        let written: ReadOnlySpan<char> = Span.op_Implicit (text.Slice(0, length))

        match Decimal.TryParse(written, NumberStyles.Float, CultureInfo.InvariantCulture) with
        | true, exact -> ofDecimal exact exponent
        | _ -> ValueNone

let toSeconds (ticks: Int128) : decimal =
    let struct (whole, part) = Int128.DivRem(ticks, Powers.OfTen[Places])
    let toDecimal (value: Int128) : decimal = Int128.op_Explicit value

    // Dividing by one drops the zeros at the end.
    (toDecimal whole + toDecimal part / 1e27m) / 1.0000000000000000000000000000m
