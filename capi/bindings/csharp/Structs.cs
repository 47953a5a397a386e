// The structs of crane_planner.h, field for field; the header gives each one's meaning and unit.
// All are blittable. Sizes are filled in at each call, so none goes stale in a saved struct.
using System;
using System.Runtime.InteropServices;

#pragma warning disable 649  // Reserved is never assigned.

namespace CranePlanner {

public struct Config {
  internal uint StructSize;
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
  public uint Threads;
  internal uint Reserved;

  public UpAxis UpAxis;
  public Handedness Handedness;
  public double UnitsPerMeter;
  public Double3 CraneOrigin, BridgeDirection;

  public double PayloadDamping;
  public Double3 WindForce;
  public double Reserve;
  private ulong quickest;

  public CraneType Type;
  // Parts and load chart are arguments of Planner's constructor, so that this stays blittable.
  internal uint PartCount, PartStride, LoadChartRows;
  internal IntPtr Parts, LoadChart;
  public double PayloadYaw;

  public Interval SlewRange;
  public double SlewMaxSpeed, SlewMaxAcceleration, SlewInertia, SlewMaxTorque;

  public double BoomLength;
  public Hinge BoomFoot;
  public Interval LuffRange;
  public double LuffMaxSpeed, LuffMaxAcceleration;

  /// <summary>Moves as quick as the limits allow. Leave SnapWeight at its default.</summary>
  public bool Quickest {
    get => quickest != 0;
    set => quickest = value ? 1UL : 0UL;
  }

  /// <summary>With the library's defaults, which `new Config()` lacks.</summary>
  public static Config Create() {
    Library.RequireVersion();
    Native.crane_config_init(out Config config, Size<Config>.Bytes);
    return config;
  }
}

public struct State {
  internal uint StructSize, Reserved;
  public Double3 Position, Velocity, Acceleration, Jerk;

  public static State AtRest(Double3 position) => new State { Position = position };
}

public struct Measurement {
  internal uint StructSize, Reserved;
  public PerDrive DrivePosition, DriveSpeed;
  public double Alpha, Beta, AlphaRate, BetaRate, VerticalAcceleration, VerticalJerk;
}

public struct Result {
  internal uint StructSize;
  public ResultFlags Flags;
  public double Duration, Cost, CostLowerBound, LimitsHoldFrom, PlanningTime, FirstPlanTime;
  public ulong Iterations, TreeNodes, TreeBytes;
  public Exemptions Exemptions;
  public Cause Cause;
  public double LeastGap;
  public ulong NearestObstacle;
  public double ClearanceHoldsFrom;
  public ulong BlockingObstacle;
  public double Shortfall, SnapWeight;
  public uint NearestPart, BlockingPart;
}

public struct Sample {
  internal uint StructSize;
  public uint PlanNumber;
  public Double3 Position, Velocity, Acceleration, Jerk, Snap;
  public PerDrive DrivePosition, DriveSpeed, DriveAcceleration, DriveForce;
  public double Alpha, Beta, AlphaRate, BetaRate, Tension;
  public Double3 Pivot;
}

public struct Piece {
  internal uint StructSize, Reserved;
  public double Duration;
  public Polynomial3 Coefficients;
}

public struct DriveCommand {
  internal uint StructSize, Reserved;
  public PerDrive Force, Speed;
}

public struct Check {
  internal uint StructSize;
  public Verdict Verdict;
  public double Time;
  public ulong Obstacle;
  public Exemptions Exemptions;
  public uint NearestPart;
  public double LeastGap;
  public ulong NearestObstacle;
  public double LimitsHoldFrom, ClearanceHoldsFrom;
  public uint Part;
  internal uint Reserved;
}

public struct DriverConfig {
  internal uint StructSize, Reserved;
  public Double3 Position;
  public double TimeLimit;
  public ulong IterationLimit;
  public double DriveLag, ErrorShare;
}

public struct Reading {
  internal uint StructSize, Reserved;
  public Double3 Position;
  public PerDrive DrivePosition;
  public double Age;
}

public struct Output {
  internal uint StructSize;
  public DriverState State;
  public PerDrive DrivePosition, DriveSpeed, DriveForce;
  public Double3 Pivot, Position, Velocity;
  public Rotation RopeRotation;
  public OutputFlags Flags;
  public uint OrdersLeft, PlanNumber;
  public Cause Cause;
  public ulong BlockingObstacle;
  public double PlanTime, Error;
  public Double3 WindForce;
  public double RopeError;
  public Rotation PayloadRotation;
  public uint BlockingPart;
  internal uint Reserved;
}

static class Size<T> where T : struct {
  public static readonly uint Bytes = (uint)Marshal.SizeOf<T>();
}

}
