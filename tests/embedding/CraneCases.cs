// Slewing cranes, parts and load charts, in Unity's frame.
using System;
using CranePlanner;

static partial class BindingCases {
  static readonly ChartRow[] Chart = { new ChartRow(10, 4000), new ChartRow(30, 500) };

  static Double3 Round(double radius, double degrees) => At(
      radius * Math.Cos(degrees * Math.PI / 180), 5, radius * Math.Sin(degrees * Math.PI / 180));

  static Request SlewTo(double degrees) => new Request {
    Flags = RequestFlags.FirstPlan, IterationLimit = 200,
    Start = State.AtRest(Round(16, 150)), Target = State.AtRest(Round(16, degrees))
  };

  // A part's z is up, although the level's y is.
  static Part Beam(Member on, string name, params Double3[] ends) => new Part {
    On = on, Name = name, Shape = new Obstacle { Shape = Shape.Hull, Vertices = ends, Radius = 0.5 }
  };

  static Config Slewing(CraneType type) {
    var c = Config.Create();
    c.Type = type; c.UpAxis = UpAxis.Y; c.Handedness = Handedness.LeftHanded;
    c.MaxSway = 0.04; c.PayloadMass = 1000; c.SlewMaxSpeed = 0.08;
    c.HoistRange = new Interval(2, 30); c.HoistMaxSpeed = 0.8;
    if (type == CraneType.Tower) {
      c.RailHeight = 20;
      c.TrolleyMass = 300; c.TrolleyRange = new Interval(2, 30); c.TrolleyMaxSpeed = 1;
    } else {
      c.BoomLength = 30; c.BoomFoot = new Hinge(1, 2);
      c.LuffRange = new Interval(0.4, 1.4); c.LuffMaxSpeed = 0.03;
    }
    return c;
  }

  public static void ABoomCraneSlewsPastHalfATurn() {
    var planner = new Planner(Slewing(CraneType.Boom));
    PerDrive end = planner.Sample(planner.Plan(SlewTo(210)).Duration).DrivePosition;
    Near(end.Slew, 210 * Math.PI / 180, 1e-6);
    Near(end.Luff, Math.PI / 3, 1e-6);
  }

  public static void PartsAreNamedAndNumbered() {
    Part[] parts = { Beam(Member.Base, null, At(0, 0, 0), At(0, 0, 20)),
                     Beam(Member.Slew, "fl\u00e8che", At(0, 0, 21), At(31, 0, 21)) };
    var planner = new Planner(Slewing(CraneType.Tower), parts, Chart);
    GC.Collect();
    planner.Plan(SlewTo(210));
    ulong chimney = planner.AddObstacle(
        new Obstacle { Shape = Shape.Sphere, Center = At(-28, 21, 0), Radius = 1 });
    Check check = planner.Check();
    Expect(check.Verdict == Verdict.PartHit && check.Part == 2 && check.Obstacle == chimney,
           "the jib to hit the chimney");
    Throws<CraneException>("fl\u00e8che", () => planner.Plan(SlewTo(180)));
  }

  public static void MistakesInPartsAndChartsAreNamed() {
    Config tower = Slewing(CraneType.Tower);
    Throws<CraneException>("4000 kg",
                           () => new Planner(tower, null, Chart).SetPayload(4500, At(0, 0, 0), 0));
    Throws<CraneException>("shape is NULL", () => new Planner(tower, new[] { new Part() }));
    Throws<ArgumentNullException>("parts", () => new Planner(tower, new Part[1]));
    Throws<ArgumentException>("NUL", () => new Planner(tower, new[] { new Part { Name = "\0" } }));
  }
}
