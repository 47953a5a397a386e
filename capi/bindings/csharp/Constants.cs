// The constants of crane_planner.h.
using System;

namespace CranePlanner {

public enum Status {
  Ok = 0,
  InProgress = 1,
  NoPlan = 2,
  Cancelled = 3,
  InvalidArgument = 4,
  InvalidStart = 5,
  InvalidTarget = 6,
  UnknownObstacle = 7,
  OutOfOrder = 8,
  BufferTooSmall = 9,
  BadData = 10,
  OutOfMemory = 11,
  InternalError = 12
}

public enum Drive : uint { Bridge = 0, Trolley = 1, Hoist = 2, Slew = 0, Luff = 1 }

public enum CraneType : uint { Gantry = 0, Tower = 1, Boom = 2 }

/// <summary>What carries a part.</summary>
public enum Member : uint { Base = 0, Bridge = 1, Trolley = 2, Slew = 3, Boom = 4 }

public enum Method : uint { Refined = 0, Tree = 1 }

public enum UpAxis : uint { Z = 0, Y = 1 }

public enum Handedness : uint { RightHanded = 0, LeftHanded = 1 }

public enum Shape : uint {
  Box = 1,
  Cylinder = 2,
  Sphere = 3,
  Capsule = 4,
  Plane = 5,
  Hull = 6,
  Mesh = 7,
  HeightField = 8,
  Voxels = 9
}

[Flags]
public enum RequestFlags : uint {
  None = 0,
  FirstPlan = 1,
  Takeover = 2,
  Stop = 4,
  Fresh = 8,
  Escape = 16,
  SurviveEdits = 32,
  KeepRules = 64
}

[Flags]
public enum ResultFlags : uint { None = 0, Converged = 1, ContinuousForces = 2 }

[Flags]
public enum Exemptions : uint {
  None = 0,
  NearStart = 1,
  NearTarget = 2,
  NearLanding = 4,
  Recovery = 8,
  AboveRail = 16,
  NoStop = 32,
  Escape = 64
}

public enum Cause : uint {
  None = 0,
  CutOff = 1,
  TooNarrow = 2,
  Rope = 3,
  CannotAvoid = 4,
  CannotStop = 5,
  Budget = 6,
  Edit = 7,
  Call = 8,
  Target = 9,
  Start = 10,
  EndStop = 11,
  Obstacle = 12,
  Part = 13
}

public enum Verdict : uint {
  Unchecked = 0,
  Clear = 1,
  PayloadHit = 2,
  RopeHit = 3,
  Limit = 4,
  PartHit = 5
}

public enum DriverState : uint { Resting = 0, Moving = 1, Arrived = 2, Stopping = 3, Blocked = 4 }

[Flags]
public enum OutputFlags : uint { None = 0, Planned = 1, OffPlan = 2, Paused = 4 }

public static class Capacity {
  public const int PieceCoefficients = 8;
  public const int MaxObstacles = 1048576;
  public const int MaxHullVertices = 65536;
  public const int MaxMeshVertices = 50331648;
  public const int MaxTriangles = 16777216;
  public const int MaxHeights = 8388608;
  public const int MaxVoxels = 134217728;
  public const int MaxViaPoints = 64;
  public const int MaxParts = 30;
  public const int MaxPartName = 100;
  public const int MaxChartRows = 256;
}

}
