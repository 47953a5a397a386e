// The library's version, and its errors.
using System;
using System.Runtime.InteropServices;
using System.Text;

namespace CranePlanner {

public static class Library {
  /// <summary>The CRANE_VERSION that this binding is written for.</summary>
  public const uint BindingVersion = 1001000;

  public static uint Version => Native.crane_version();

  /// <summary>A lower-case name, such as "no_plan".</summary>
  public static string NameOf(Status status) =>
      Marshal.PtrToStringAnsi(Native.crane_status_name(status));

  // Not in a static constructor, which would wrap the message in a TypeInitializationException.
  internal static void RequireVersion() {
    if (Version >= BindingVersion) return;
    throw new NotSupportedException(
        $"crane_planner is version {Text(Version)}; {Text(BindingVersion)} or newer is needed");
  }

  static string Text(uint version) =>
      $"{version / 1000000}.{version / 1000 % 1000}.{version % 1000}";
}

/// <summary>What a failed call throws, with the library's message.</summary>
public sealed class CraneException : Exception {
  public CraneException(Status status, string message) : base(message) { Status = status; }

  public Status Status { get; }

  /// <summary>The cause and the statistics of a search that found no plan or was cancelled;
  /// otherwise null.</summary>
  public Result? Result { get; internal set; }
}

// The message runs from its first byte to the end of the struct. It lives on the stack, so that a
// call that succeeds makes no garbage.
[StructLayout(LayoutKind.Sequential, Size = Bytes)]
struct NativeError {
  const int Bytes = 512, MessageOffset = 8;

  public uint StructSize;
  public Status Status;
  public byte Message;

  public static NativeError Create() => new NativeError { StructSize = Bytes };

  public Status ThrowIfFailed(Status status, Result? result = null) {
    if (status == Status.Ok || status == Status.InProgress) return status;
    var text = new byte[Bytes - MessageOffset];
    using (var pins = new Pins()) {
      Marshal.Copy(pins.Hold(this) + MessageOffset, text, 0, text.Length);
    }
    int length = Array.IndexOf(text, (byte)0);
    bool isWritten = status == Status.NoPlan || status == Status.Cancelled;
    throw new CraneException(status, Encoding.UTF8.GetString(text, 0, length)) {
      Result = isWritten ? result : null
    };
  }
}

}
