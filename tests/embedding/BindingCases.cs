// Runs every public method of this class against the C# binding, in Unity's frame.
using System;
using System.Linq;
using System.Reflection;
using System.Threading;
using CranePlanner;

static partial class BindingCases {
  static readonly Obstacle Silo =
      new Obstacle { Shape = Shape.Cylinder, Center = At(6, 5, 3), Radius = 1.5, Height = 10 };
  static readonly Request Move = new Request {
    Start = State.AtRest(At(1, 1, 3)), Target = State.AtRest(At(11, 1, 3)), IterationLimit = 50
  };

  static readonly Rules Job = new Rules {
    Lift = 1, SetDown = 0.5, SpeedScale = 0.5,
    Via = new[] { new ViaPoint(At(4, 2, 4), 0.2), new ViaPoint(At(8, 2, 2), 0.1) }
  };

  static Double3 At(double x, double y, double z) => new Double3(x, y, z);

  static Config Crane(Method method = Method.Refined) {
    var c = Config.Create();
    c.Method = method; c.UpAxis = UpAxis.Y; c.Handedness = Handedness.LeftHanded;
    c.RailHeight = 6; c.MaxSway = 0.05; c.PayloadMass = 250; c.PayloadRadius = 0.3;
    c.BridgeMass = 900; c.BridgeRange.High = 12; c.BridgeMaxSpeed = 1;
    c.TrolleyMass = 200; c.TrolleyRange.High = 6; c.TrolleyMaxSpeed = 0.5;
    c.HoistRange = new Interval(1, 5.5); c.HoistMaxSpeed = 0.25;
    return c;
  }

  static Planner Planned(Method method, params Obstacle[] obstacles) {
    var planner = new Planner(Crane(method));
    planner.AddObstacles(obstacles);
    planner.Plan(Move);
    return planner;
  }

  // The payload flies along z = 3 at a height of 1.
  static Planner FlyingStraight() {
    var planner = new Planner(Crane());
    Request request = Move;
    request.Flags = RequestFlags.FirstPlan;
    planner.Plan(request);
    return planner;
  }

  static void Expect(bool holds, string what) {
    if (!holds) throw new InvalidOperationException($"expected {what}");
  }

  static void Near(double found, double expected, double tolerance = 1e-9) =>
      Expect(Math.Abs(found - expected) <= tolerance, $"{expected}, not {found}");

  static void Near(Double3 found, Double3 expected) {
    Near(found.X, expected.X);
    Near(found.Y, expected.Y);
    Near(found.Z, expected.Z);
  }

  static T Throws<T>(string words, Action action) where T : Exception {
    try {
      action();
    } catch (T exception) {
      Expect(exception.Message.Contains(words), $"\"{words}\" in \"{exception.Message}\"");
      return exception;
    }
    throw new InvalidOperationException($"expected {typeof(T).Name}");
  }

  static double Distance(Double3 a, Double3 b) =>
      Math.Sqrt(Math.Pow(a.X - b.X, 2) + Math.Pow(a.Y - b.Y, 2) + Math.Pow(a.Z - b.Z, 2));

  // Of the move from x = 1 to 11, at a height of 1.
  static void ExpectTheJob(Double3[] path) {
    Near(path.First(at => at.Y > 1.95).X, 1, 0.0201);
    Near(path.Last(at => at.Y > 1.45).X, 11, 0.0101);
    foreach (ViaPoint via in Job.Via) {
      Near(path.Min(at => Distance(at, via.Position)), 0, via.Radius + 0.01);
    }
  }

  static double HitAt(Planner planner) => planner.Sample(planner.Check().Time).Position.X;

  public static void ATrajectoryOutlivesItsPlannerAndClearsTheObstacle() {
    Trajectory trajectory;
    using (var planner = Planned(Method.Refined, Silo)) trajectory = planner.Trajectory();
    double[] times = Enumerable.Range(0, 501).Select(i => trajectory.Duration * i / 500).ToArray();
    var samples = new Sample[times.Length];
    trajectory.SampleMany(times, samples);
    Expect(samples[123].Equals(trajectory.Sample(times[123])), "the batch to equal one sample");
    Near(samples[500].Position, At(11, 1, 3));
    Expect(samples.All(s => Math.Pow(s.Position.X - 6, 2) + Math.Pow(s.Position.Z - 3, 2) > 3.2399),
           "the payload to clear the silo");
    trajectory.Dispose();
    Throws<ObjectDisposedException>("", () => trajectory.Sample(0));
  }

  public static void SamplingMakesNoGarbage() {
    Planner planner = Planned(Method.Refined);
    Trajectory trajectory = planner.Trajectory();
    var times = new double[4];
    var samples = new Sample[4];
    Func<long> garbageOfFrames = () => {
      planner.Begin(Move);
      long before = GC.GetAllocatedBytesForCurrentThread();
      planner.Step(0, 1, out Result best);
      planner.Check();
      for (int i = 0; i < 1000; ++i) {
        planner.Sample(i);
        trajectory.Sample(i);
        trajectory.SampleMany(times, samples);
        trajectory.MeanCommand(i, i + 1);
      }
      return GC.GetAllocatedBytesForCurrentThread() - before;
    };
    garbageOfFrames();  // compiles the calls
    Near(garbageOfFrames(), 0);

    long start = GC.GetAllocatedBytesForCurrentThread();
    trajectory.Pieces();
    Expect(GC.GetAllocatedBytesForCurrentThread() > start, "the counter to see an array");
  }

  public static void PiecesAndCommandsDescribeTheSameMotion() {
    Planner planner = Planned(Method.Refined, Silo);
    Piece[] pieces = planner.Trajectory().Pieces();
    double time = pieces[0].Duration / 2;
    Near(pieces[0].Coefficients.At(time), planner.Sample(time).Position);
    var copies = pieces.Select(
        piece => new Piece { Duration = piece.Duration, Coefficients = piece.Coefficients });
    var stored = new Trajectory(Crane(), copies.ToArray());
    Check check = planner.Check(stored);
    Expect(check.Verdict == Verdict.Clear, "the stored plan to be clear");
    Expect(check.Exemptions == Exemptions.None && check.NearestObstacle == 1, "a report on it");
    double travel =
        planner.Sample(5).DrivePosition.Trolley - planner.Sample(3).DrivePosition.Trolley;
    Near(stored.MeanCommand(3, 5).Speed[Drive.Trolley], travel / 2);
  }

  public static void ASlicedReplanTakesOver() {
    Planner planner = Planned(Method.Refined, Silo);
    Sample before = planner.Sample(3);
    planner.Begin(new Request {
      Flags = RequestFlags.Takeover, TakeoverTime = 3, Target = State.AtRest(At(2, 2, 5)),
      IterationLimit = 50
    });
    Result best;
    while (planner.Step(0, 10, out best) == Status.InProgress) {}
    Near(planner.BestSoFar().Duration, best.Duration);
    Near(planner.Finish().Duration, best.Duration);
    Near(planner.Sample(0).Velocity, before.Velocity);
    Near(planner.Sample(best.Duration).Position, At(2, 2, 5));
  }

  public static void AnotherThreadCancels() {
    Planner planner = Planned(Method.Tree, Silo);
    planner.Begin(Move);
    var thread = new Thread(planner.Cancel);
    thread.Start();
    thread.Join();
    Expect(planner.Step(0, 0, out Result best) == Status.Cancelled, "a cancelled search");
    Result thrown = Throws<CraneException>("cancelled", () => planner.Finish()).Result.Value;
    Expect(best.Cause == Cause.Call && thrown.Cause == Cause.Call, "the call as its cause");
  }

  public static void ASearchMaySurviveAnEdit() {
    Planner planner = Planned(Method.Refined);
    Request request = Move;
    request.Flags = RequestFlags.SurviveEdits;
    planner.Begin(request);
    ulong silo = planner.AddObstacle(Silo);
    while (planner.Step(0, 10, out Result best) == Status.InProgress) {}
    Expect(planner.Finish().NearestObstacle == silo, "a plan around the new obstacle");
  }

  public static void AMovingLoadEscapesFromWithinTheClearance() {
    Config config = Crane();
    config.Clearance = 0.2;
    var planner = new Planner(config);
    planner.AddObstacle(
        new Obstacle { Shape = Shape.Box, Center = At(6, 1, 3.99), Size = At(12, 2, 1) });
    Result result = planner.Plan(new Request {
      Flags = RequestFlags.Stop | RequestFlags.Escape, IterationLimit = 50,
      Start = new State { Position = At(3, 1, 3), Velocity = At(0.9, 0, 0) }
    });
    Expect(result.Exemptions == Exemptions.Escape && result.ClearanceHoldsFrom > 0, "an escape");
    Near(planner.Check().ClearanceHoldsFrom, result.ClearanceHoldsFrom);
  }

  public static void QuickestChoosesTheSnapWeight() {
    Config config = Crane();
    Near(new Planner(config).Plan(Move).SnapWeight, config.SnapWeight);
    config.Quickest = true;
    double weight = new Planner(config).Plan(Move).SnapWeight;
    Expect(config.Quickest && weight > 0 && weight < 1e-6, "a tiny weight");
  }

  public static void NoPlanCarriesItsCause() {
    // The door is 0.5 m wide, and the load 0.6 m.
    var planner = new Planner(Crane());
    ulong[] posts = planner.AddObstacles(new[] { -2.25, 8.25 }.Select(
        z => new Obstacle { Shape = Shape.Box, Center = At(6, 5, z), Size = At(1, 20, 10) }));
    Request request = Move;
    request.IterationLimit = 20000;
    Result result = Throws<CraneException>("narrower", () => planner.Plan(request)).Result.Value;
    Expect(result.Cause == Cause.TooNarrow && posts.Contains(result.BlockingObstacle), "the door");
    Near(result.Shortfall, 0.05, 0.005);

    request.Target = State.AtRest(At(99, 1, 3));
    Expect(Throws<CraneException>("target", () => planner.Plan(request)).Result == null,
           "no result of a refused request");
  }

  public static void ThreadsThatShareAPlannerTakeTurns() {
    Planner planner = Planned(Method.Tree, Silo);
    double alone = planner.Plan(Move).Cost;
    var costs = new double[4];
    Thread[] threads = Enumerable.Range(0, costs.Length).Select(i => new Thread(() => {
      for (int again = 0; again < 5; ++again) costs[i] = planner.Plan(Move).Cost;
    })).ToArray();
    foreach (Thread thread in threads) thread.Start();
    foreach (Thread thread in threads) thread.Join();
    foreach (double cost in costs) Near(cost, alone, 0);
  }

  public static void MeasurementsAndPayloadsReachTheLibrary() {
    Planner planner = Planned(Method.Refined);
    var measurement = new Measurement { DrivePosition = new PerDrive(2, 3, 5) };
    State start = planner.MeasuredState(measurement);
    Near(start.Position, At(2, 1, 3));
    planner.SetPayload(100, At(0.2, 0.2, 0.2), 0);
    planner.Replan(new Request { Start = start, IterationLimit = 50 });
    Near(planner.Sample(-1).Tension, 981, 1e-6);
  }

  public static void RulesAirAndReserveReachTheLibrary() {
    Config config = Crane();
    config.Reserve = 0.2;
    var planner = new Planner(config);
    planner.SetAir(0.1, At(0, 0, 25));
    Request request = Move;
    request.Rules = Job;
    double duration = planner.Plan(request).Duration;
    Sample[] samples =
        Enumerable.Range(0, 2001).Select(i => planner.Sample(duration * i / 2000)).ToArray();
    ExpectTheJob(samples.Select(sample => sample.Position).ToArray());
    Near(samples.Max(sample => sample.DriveSpeed.Bridge), 0.8 * 0.5, 0.02);
    Near(Math.Tan(samples[0].Alpha), 25 / (250 * 9.81));
  }

  public static void EveryArrayReachesTheLibrary() {
    Planner planner = FlyingStraight();
    Double3[] corners = { At(7, 0, 0), At(7, 0, 6), At(7, 9, 3) };
    ulong id = planner.AddObstacle(Silo);
    foreach (Obstacle obstacle in new[] {
      new Obstacle { Shape = Shape.Hull, Vertices = corners },
      new Obstacle { Shape = Shape.Mesh, Vertices = corners, Triangles = new[] { 0, 1, 2 } },
      new Obstacle {
        Shape = Shape.Voxels, Center = At(7, 1, 3), Size = At(1, 1, 1),
        Grid = new GridSize(2, 1, 1), Voxels = new byte[] { 0, 1 }
      },
      new Obstacle {
        Shape = Shape.HeightField, Center = At(7, 0, 3), Size = At(1, 0, 1),
        Grid = new GridSize(3, 0, 2), Heights = new double[] { 0, 0, 1000, 0, 0, 1000 }
      }
    }) {
      planner.UpdateObstacle(id, obstacle);
      Near(HitAt(planner), 6.7, 0.02);
    }
    planner.RemoveObstacle(id);
    Expect(planner.Check().Verdict == Verdict.Clear, "a clear way");
  }

  public static void AnObstacleIsMovedAndTurned() {
    Planner planner = FlyingStraight();
    ulong pole =
        planner.AddObstacle(new Obstacle { Shape = Shape.Capsule, Radius = 0.2, Height = 6 });
    planner.MoveObstacle(pole, At(4, 1, 5), new Rotation(Math.Sqrt(0.5), 0, 0, Math.Sqrt(0.5)));
    Near(HitAt(planner), 3.5, 0.02);
    planner.MoveObstacle(pole, At(8, 1, 5));
    Near(HitAt(planner), 7.5, 0.02);
  }

  public static void ASavedTreeComesBack() {
    Planner planner = Planned(Method.Tree, Silo), other = new Planner(Crane(Method.Tree));
    other.LoadTree(planner.SaveTree());
    Expect(planner.TreeEdges().Length > 0 && other.TreeEdges().SequenceEqual(planner.TreeEdges()),
           "the same edges");
  }

  public static void FailuresNameTheirCause() {
    Config config = Crane();
    config.PayloadMass = -1;
    var refusal = Throws<CraneException>("payload_mass is -1; it must be above 0",
                                         () => new Planner(config));
    Expect(Library.NameOf(refusal.Status) == "invalid_argument", "that status");
    Planner planner = Planned(Method.Refined);
    Throws<CraneException>("id 7", () => planner.RemoveObstacle(7));
    Throws<ArgumentException>("Grid needs 8", () => planner.AddObstacle(new Obstacle {
      Shape = Shape.Voxels, Grid = new GridSize(2, 2, 2), Voxels = new byte[7]
    }));
    Throws<ArgumentException>("room for 2",
                              () => planner.Trajectory().SampleMany(new double[2], new Sample[1]));
  }

  static void Main() {
    var tests = typeof(BindingCases).GetMethods(BindingFlags.Public | BindingFlags.Static);
    foreach (MethodInfo test in tests) {
      test.Invoke(null, null);
      Console.WriteLine($"passed {test.Name}");
    }
  }
}
