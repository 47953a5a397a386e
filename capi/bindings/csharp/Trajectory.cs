using System;

namespace CranePlanner {

/// <summary>An unchanging snapshot. It may outlive its planner, and any thread may read it.
/// Sampling makes no garbage.</summary>
public sealed class Trajectory : IDisposable {
  internal readonly TrajectoryHandle Handle;

  internal Trajectory(TrajectoryHandle handle) { Handle = handle; }

  /// <summary>From stored pieces. It is not certified: see Planner.Check.</summary>
  public Trajectory(Config config, Piece[] pieces) {
    if (pieces == null) throw new ArgumentNullException(nameof(pieces));
    Library.RequireVersion();
    config.StructSize = Size<Config>.Bytes;
    pieces = (Piece[])pieces.Clone();
    for (int i = 0; i < pieces.Length; ++i) pieces[i].StructSize = Size<Piece>.Bytes;
    var error = NativeError.Create();
    error.ThrowIfFailed(Native.crane_trajectory_create(
        ref config, pieces, (uint)pieces.Length, Size<Piece>.Bytes, out Handle, ref error));
  }

  public void Dispose() => Handle.Dispose();

  public double Duration => Native.crane_trajectory_duration(Handle);

  /// <summary>Before 0 and after the end, the sample holds the state at that end.</summary>
  public Sample Sample(double time) {
    var sample = new Sample { StructSize = Size<Sample>.Bytes };
    var error = NativeError.Create();
    error.ThrowIfFailed(Native.crane_trajectory_sample(Handle, time, ref sample, ref error));
    return sample;
  }

  /// <summary>Fills one of the samples for each of the times.</summary>
  public void SampleMany(double[] times, Sample[] samples) {
    if (times == null) throw new ArgumentNullException(nameof(times));
    if (samples == null || samples.Length < times.Length) {
      throw new ArgumentException($"it needs room for {times.Length} samples", nameof(samples));
    }
    var error = NativeError.Create();
    error.ThrowIfFailed(Native.crane_trajectory_sample_many(
        Handle, times, (uint)times.Length, samples, Size<Sample>.Bytes, ref error));
  }

  /// <summary>The mean forces and speeds, for a fixed-step simulator to apply.</summary>
  public DriveCommand MeanCommand(double from, double to) {
    var command = new DriveCommand { StructSize = Size<DriveCommand>.Bytes };
    var error = NativeError.Create();
    error.ThrowIfFailed(
        Native.crane_trajectory_mean_command(Handle, from, to, ref command, ref error));
    return command;
  }

  public Piece[] Pieces() => ListPieces(Native.crane_trajectory_pieces, Handle);

  internal delegate Status PieceLister<T>(
      T handle, Piece[] pieces, uint capacity, uint stride, out uint count, ref NativeError error);

  internal static Piece[] ListPieces<T>(PieceLister<T> list, T handle) {
    var error = NativeError.Create();
    error.ThrowIfFailed(list(handle, null, 0, Size<Piece>.Bytes, out uint count, ref error));
    var pieces = new Piece[count];
    error.ThrowIfFailed(list(handle, pieces, count, Size<Piece>.Bytes, out count, ref error));
    return pieces;
  }
}

}
