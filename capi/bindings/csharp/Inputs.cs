// The inputs that hold pointers in C, and their passage to the library.
using System;
using System.Collections.Generic;
using System.Runtime.InteropServices;
using System.Text;

namespace CranePlanner {

public struct Request {
  public RequestFlags Flags;
  /// <summary>In a replan, null keeps the last successful request's.</summary>
  public State? Start, Target;
  public double TakeoverTime, TimeLimit;
  public ulong IterationLimit;
  /// <summary>For this request alone; null for none.</summary>
  public Rules Rules;

  internal NativeRequest ToNative(Pins pins) => new NativeRequest {
    StructSize = Size<NativeRequest>.Bytes,
    Flags = Flags,
    Start = Hold(pins, Start),
    Target = Hold(pins, Target),
    TakeoverTime = TakeoverTime,
    TimeLimit = TimeLimit,
    IterationLimit = IterationLimit,
    Rules = Rules.Hold(pins, Rules)
  };

  static IntPtr Hold(Pins pins, State? given) {
    if (given == null) return IntPtr.Zero;
    State state = given.Value;
    state.StructSize = Size<State>.Bytes;
    return pins.Hold(state);
  }
}

/// <summary>How one move must go. A field that is 0 asks for nothing.</summary>
public sealed class Rules {
  public double Lift, SetDown, TravelHeight, SpeedScale;
  public ViaPoint[] Via;

  internal static IntPtr Hold(Pins pins, Rules rules) {
    if (rules == null) return IntPtr.Zero;
    ViaPoint[] via = rules.Via;
    return pins.Hold(new NativeRules {
      StructSize = Size<NativeRules>.Bytes,
      ViaCount = (uint)(via?.Length ?? 0),
      Lift = rules.Lift,
      SetDown = rules.SetDown,
      TravelHeight = rules.TravelHeight,
      SpeedScale = rules.SpeedScale,
      Via = pins.Hold(via)
    });
  }
}

/// <summary>A shape reads the fields that crane_planner.h names for it.</summary>
public sealed class Obstacle {
  public Shape Shape;
  public Double3 Center, Size;
  public Rotation Rotation = Rotation.Identity;
  public double Radius, Height;
  public Double3[] Vertices;
  /// <summary>Three indices into the vertices for each, as in Unity's Mesh.triangles.</summary>
  public int[] Triangles;
  public double[] Heights;
  public byte[] Voxels;
  public GridSize Grid;

  internal NativeObstacle ToNative(Pins pins, UpAxis up) {
    if (Triangles?.Length % 3 > 0) {
      throw new ArgumentException($"Triangles has {Triangles.Length} indices, not a multiple of 3");
    }
    if (Shape == Shape.HeightField) {
      RequireCells(Heights, nameof(Heights), (double)Grid.X * (up == UpAxis.Y ? Grid.Z : Grid.Y));
    } else if (Shape == Shape.Voxels) {
      RequireCells(Voxels, nameof(Voxels), (double)Grid.X * Grid.Y * Grid.Z);
    }
    return new NativeObstacle {
      StructSize = Size<NativeObstacle>.Bytes,
      Shape = Shape,
      Center = Center,
      Rotation = Rotation,
      Size = Size,
      Radius = Radius,
      Height = Height,
      Vertices = pins.Hold(Vertices),
      Triangles = pins.Hold(Triangles),
      Heights = pins.Hold(Heights),
      Voxels = pins.Hold(Voxels),
      VertexCount = (uint)(Vertices?.Length ?? 0),
      TriangleCount = (uint)(Triangles?.Length ?? 0) / 3,
      Grid = Grid,
      Reserved = 0
    };
  }

  // The library cannot see an array's length.
  static void RequireCells(Array values, string name, double cells) {
    if (values != null && values.Length != cells) {
      throw new ArgumentException($"{name} has {values.Length} values, but Grid needs {cells}");
    }
  }
}

/// <summary>A convex piece of the crane's own steel. Its shape is in metres along its member's
/// right-handed axes with z up, whatever the level's frame is.</summary>
public sealed class Part {
  public Member On;
  public string Name;
  public Obstacle Shape;

  internal NativePart ToNative(Pins pins) {
    if (Name?.IndexOf('\0') >= 0) throw new ArgumentException("a part's Name must not hold a NUL");
    return new NativePart {
      StructSize = Size<NativePart>.Bytes,
      On = On,
      Name = pins.Hold(Name == null ? null : Encoding.UTF8.GetBytes(Name + '\0')),
      Shape = pins.Hold(Shape?.ToNative(pins, UpAxis.Z))
    };
  }
}

struct NativePart {
  public uint StructSize;
  public Member On;
  public IntPtr Name, Shape;
}

struct NativeRequest {
  public uint StructSize;
  public RequestFlags Flags;
  public IntPtr Start, Target;
  public double TakeoverTime, TimeLimit;
  public ulong IterationLimit;
  public IntPtr Rules;
}

struct NativeRules {
  public uint StructSize, ViaCount;
  public double Lift, SetDown, TravelHeight, SpeedScale;
  public IntPtr Via;
}

struct NativeObstacle {
  public uint StructSize;
  public Shape Shape;
  public Double3 Center;
  public Rotation Rotation;
  public Double3 Size;
  public double Radius, Height;
  public IntPtr Vertices, Triangles, Heights, Voxels;
  public uint VertexCount, TriangleCount;
  public GridSize Grid;
  public uint Reserved;
}

// Keeps managed memory in place for the length of one call.
sealed class Pins : IDisposable {
  readonly List<GCHandle> handles = new List<GCHandle>();

  public IntPtr Hold(object value) {
    if (value == null) return IntPtr.Zero;
    GCHandle handle = GCHandle.Alloc(value, GCHandleType.Pinned);
    handles.Add(handle);
    return handle.AddrOfPinnedObject();
  }

  public void Dispose() {
    foreach (GCHandle handle in handles) handle.Free();
  }
}

}
