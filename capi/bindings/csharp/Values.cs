// The header's small arrays, as structs: these stay blittable without unsafe code. They are not
// called Vector3 or Quaternion, so that they can stand beside an engine's.
using System;

namespace CranePlanner {

public struct Double3 {
  public double X, Y, Z;

  public Double3(double x, double y, double z) { X = x; Y = y; Z = z; }
}

/// <summary>A unit quaternion, as the engine itself has it.</summary>
public struct Rotation {
  public double X, Y, Z, W;

  public Rotation(double x, double y, double z, double w) { X = x; Y = y; Z = z; W = w; }

  public static Rotation Identity => new Rotation(0, 0, 0, 1);
}

/// <summary>A ball that the payload's centre passes through.</summary>
public struct ViaPoint {
  public Double3 Position;
  public double Radius;

  public ViaPoint(Double3 position, double radius = 0) { Position = position; Radius = radius; }
}

public struct Interval {
  public double Low, High;

  public Interval(double low, double high) { Low = low; High = high; }
}

/// <summary>A boom's foot: its distance ahead of the slewing axis, and its height.</summary>
public struct Hinge {
  public double Radius, Height;

  public Hinge(double radius, double height) { Radius = radius; Height = height; }
}

/// <summary>The most that may hang at one radius, in m and kg.</summary>
public struct ChartRow {
  public double Radius, Load;

  public ChartRow(double radius, double load) { Radius = radius; Load = load; }
}

public struct GridSize {
  public uint X, Y, Z;

  public GridSize(uint x, uint y, uint z) { X = x; Y = y; Z = z; }
}

public struct PerDrive {
  public double Bridge, Trolley, Hoist;

  public PerDrive(double bridge, double trolley, double hoist) {
    Bridge = bridge;
    Trolley = trolley;
    Hoist = hoist;
  }

  /// <summary>The first two under their names on a crane that slews.</summary>
  public double Slew { get => Bridge; set => Bridge = value; }
  public double Luff { get => Trolley; set => Trolley = value; }

  public double this[Drive drive] {
    get {
      switch (drive) {
        case Drive.Bridge: return Bridge;
        case Drive.Trolley: return Trolley;
        case Drive.Hoist: return Hoist;
        default: throw new ArgumentOutOfRangeException(nameof(drive));
      }
    }
  }
}

/// <summary>Coefficients of rising powers.</summary>
public struct Polynomial {
  public double C0, C1, C2, C3, C4, C5, C6, C7;

  public double At(double t) =>
      C0 + t * (C1 + t * (C2 + t * (C3 + t * (C4 + t * (C5 + t * (C6 + t * C7))))));
}

public struct Polynomial3 {
  public Polynomial X, Y, Z;

  public Double3 At(double t) => new Double3(X.At(t), Y.At(t), Z.At(t));
}

}
