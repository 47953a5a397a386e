// The structs of crane_planner.h, field for field; the header gives each one's meaning and unit.
// All are blittable. Make inputs with Create, which fills in the size and the defaults.
using System.Runtime.InteropServices;

namespace CranePlanner {

public struct Config {
  public uint StructSize;
  public Method Method;
  public double RailHeight, Gravity, MaxSway;

  public double PayloadMass;
  public Double3 PayloadSize;
  public double PayloadRadius;

  public double BridgeMass;
  public Interval BridgeRange;
  public double BridgeMaxSpeed, BridgeMaxAcceleration, BridgeMaxForce;

  public double TrolleyMass;
  public Interval TrolleyRange;
  public double TrolleyMaxSpeed, TrolleyMaxAcceleration, TrolleyMaxForce;

  public double HoistMass;
  public Interval HoistRange;
  public double HoistMaxSpeed, HoistMaxAcceleration, HoistMaxForce, HoistMinForce;

  public double Clearance, PositionTolerance, SnapWeight;
  public ulong Seed, MaxTreeBytes;
  public uint Threads, Reserved;

  public UpAxis UpAxis;
  public Handedness Handedness;
  public double UnitsPerMeter;
  public Double3 CraneOrigin, BridgeDirection;

  public static Config Create() {
    Library.RequireVersion();
    Native.crane_config_init(out Config config, Size<Config>.Bytes);
    return config;
  }
}

public struct State {
  public uint StructSize, Reserved;
  public Double3 Position, Velocity, Acceleration, Jerk;

  /// <summary>At rest there.</summary>
  public static State Create(Double3 position) =>
      new State { StructSize = Size<State>.Bytes, Position = position };
}

public struct Measurement {
  public uint StructSize, Reserved;
  public PerDrive DrivePosition, DriveSpeed;
  public double Alpha, Beta, AlphaRate, BetaRate, VerticalAcceleration, VerticalJerk;

  public static Measurement Create() => new Measurement { StructSize = Size<Measurement>.Bytes };
}

public struct Result {
  public uint StructSize;
  public ResultFlags Flags;
  public double Duration, Cost, CostLowerBound, LimitsHoldFrom, PlanningTime, FirstPlanTime;
  public ulong Iterations, TreeNodes, TreeBytes;
}

public struct Sample {
  public uint StructSize, PlanNumber;
  public Double3 Position, Velocity, Acceleration, Jerk, Snap;
  public PerDrive DrivePosition, DriveSpeed, DriveAcceleration, DriveForce;
  public double Alpha, Beta, AlphaRate, BetaRate, Tension;
  public Double3 Pivot;
}

public struct Piece {
  public uint StructSize, Reserved;
  public double Duration;
  public Curve Coefficients;

  public static Piece Create(double duration, Curve coefficients) => new Piece {
    StructSize = Size<Piece>.Bytes, Duration = duration, Coefficients = coefficients
  };
}

public struct DriveCommand {
  public uint StructSize, Reserved;
  public PerDrive Force, Speed;
}

public struct Check {
  public uint StructSize;
  public Verdict Verdict;
  public double Time;
  public ulong Obstacle;
}

static class Size<T> where T : struct {
  public static readonly uint Bytes = (uint)Marshal.SizeOf<T>();
}

}
