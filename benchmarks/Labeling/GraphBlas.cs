using System.Runtime.InteropServices;
using LtlPlan.Workspace;

namespace LtlPlan.Benchmarks;

/// <summary>
/// SuiteSparse:GraphBLAS 7 with the ANY_PAIR semiring. It keeps the matrix and its transpose, so that it can pull along
/// rows or push from occupied columns. Only the product is timed: making its vector and reading its result are left
/// out.
/// </summary>
internal sealed unsafe partial class GraphBlas
{
    private const string Library = "libgraphblas.so";
    private const int ThreadCount = 5,
        SparsityControl = 32,
        Sparse = 2,
        Bitmap = 4;

    private readonly nint byRow,
        byColumn,
        boolean,
        anyPair,
        result;
    private readonly ulong rows,
        columns;

    public GraphBlas(CsrMatrix matrix)
    {
        nint library = NativeLibrary.Load(Library);
        (boolean, anyPair) = (
            *(nint*)NativeLibrary.GetExport(library, "GrB_BOOL"),
            *(nint*)NativeLibrary.GetExport(library, "GxB_ANY_PAIR_BOOL")
        );
        (rows, columns) = ((ulong)matrix.RowCount, (ulong)matrix.ColumnCount);
        Check(GrB_init(1));
        Check(GrB_Matrix_new(out byRow, boolean, rows, columns));
        Check(GrB_Matrix_new(out byColumn, boolean, columns, rows));
        Check(GrB_Vector_new(out result, boolean, rows));

        // GraphBLAS takes these arrays over.
        ulong entries = (ulong)matrix.Columns.Length;
        long* offsets = (long*)NativeMemory.Alloc((nuint)(8 * (rows + 1))),
            indices = (long*)NativeMemory.Alloc((nuint)(8 * entries));
        byte* value = (byte*)NativeMemory.Alloc(1);
        *value = 1;
        matrix.RowOffsets.Span.CopyTo(new Span<long>(offsets, matrix.RowCount + 1));
        ReadOnlySpan<int> source = matrix.Columns.Span;
        for (int i = 0; i < source.Length; i++)
        {
            indices[i] = source[i];
        }

        Check(GxB_Matrix_pack_CSR(byRow, &offsets, &indices, &value, 8 * (rows + 1), 8 * entries, 1, 1, 0, 0));
        Check(GrB_transpose(byColumn, 0, 0, byRow, 0));
    }

    public static bool IsInstalled => NativeLibrary.TryLoad(Library, out _);

    public (double Milliseconds, bool[] Labels) Label(CellSet occupied, int threads, bool push)
    {
        Check(GxB_Global_Option_set_INT32(ThreadCount, threads));
        ulong[] cells =
        [
            .. Enumerable.Range(0, occupied.Capacity).Where(occupied.Contains).Select(cell => (ulong)cell),
        ];
        Check(GrB_Vector_new(out nint vector, boolean, columns));
        Check(GrB_Vector_assign_BOOL(vector, 0, 0, 1, cells, (ulong)cells.Length, 0));
        Check(GxB_Vector_Option_set_INT32(vector, SparsityControl, push ? Sparse : Bitmap));
        double milliseconds = Workload.Milliseconds(() =>
            Check(
                push
                    ? GrB_vxm(result, 0, 0, anyPair, vector, byColumn, 0)
                    : GrB_mxv(result, 0, 0, anyPair, byRow, vector, 0)
            )
        );
        ulong count = rows;
        ulong[] hits = new ulong[rows];
        Check(GrB_Vector_extractTuples_BOOL(hits, 0, ref count, result));
        Check(GrB_Vector_free(ref vector));
        bool[] labels = new bool[rows];
        foreach (ulong row in hits.AsSpan(0, (int)count))
        {
            labels[row] = true;
        }

        return (milliseconds, labels);
    }

    private static void Check(int status)
    {
        if (status != 0)
        {
            throw new InvalidOperationException($"GraphBLAS returned {status}.");
        }
    }

    [LibraryImport(Library)]
    private static partial int GrB_init(int blocking);

    [LibraryImport(Library)]
    private static partial int GxB_Global_Option_set_INT32(int field, int value);

    [LibraryImport(Library)]
    private static partial int GrB_Matrix_new(out nint matrix, nint type, ulong rows, ulong columns);

    [LibraryImport(Library)]
    private static partial int GrB_Vector_new(out nint vector, nint type, ulong size);

    [LibraryImport(Library)]
    private static partial int GrB_Vector_free(ref nint vector);

    [LibraryImport(Library)]
    private static partial int GxB_Matrix_pack_CSR(
        nint matrix,
        long** offsets,
        long** indices,
        byte** values,
        ulong offsetBytes,
        ulong indexBytes,
        ulong valueBytes,
        byte iso,
        byte jumbled,
        nint descriptor
    );

    [LibraryImport(Library)]
    private static partial int GrB_transpose(nint target, nint mask, nint accumulate, nint source, nint descriptor);

    [LibraryImport(Library)]
    private static partial int GrB_Vector_assign_BOOL(
        nint vector,
        nint mask,
        nint accumulate,
        byte value,
        [In] ulong[] indices,
        ulong count,
        nint descriptor
    );

    [LibraryImport(Library)]
    private static partial int GxB_Vector_Option_set_INT32(nint vector, int field, int value);

    [LibraryImport(Library)]
    private static partial int GrB_mxv(
        nint target,
        nint mask,
        nint accumulate,
        nint semiring,
        nint matrix,
        nint vector,
        nint descriptor
    );

    [LibraryImport(Library)]
    private static partial int GrB_vxm(
        nint target,
        nint mask,
        nint accumulate,
        nint semiring,
        nint vector,
        nint matrix,
        nint descriptor
    );

    [LibraryImport(Library)]
    private static partial int GrB_Vector_extractTuples_BOOL(
        [Out] ulong[] indices,
        nint values,
        ref ulong count,
        nint vector
    );
}
