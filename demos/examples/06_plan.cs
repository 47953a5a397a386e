// Plans in Unity's frame, y up and left-handed, and samples as FixedUpdate would.
using System;
using CranePlanner;

static class PlanExample {
  static void Main() {
    var crane = Config.Create();
    crane.UpAxis = UpAxis.Y;
    crane.Handedness = Handedness.LeftHanded;
    crane.RailHeight = 8; crane.MaxSway = 0.035; crane.PayloadMass = 500; crane.PayloadRadius = 0.5;
    crane.BridgeMass = 2000; crane.BridgeRange = new Interval(0, 20); crane.BridgeMaxSpeed = 1;
    crane.TrolleyMass = 400; crane.TrolleyRange = new Interval(0, 10); crane.TrolleyMaxSpeed = 0.6;
    crane.HoistMass = 300; crane.HoistRange = new Interval(2, 7.5); crane.HoistMaxSpeed = 0.3;

    using (var planner = new Planner(crane)) {
      planner.AddObstacle(new Obstacle {
        Shape = Shape.Box, Center = new Double3(10, 1, 5), Size = new Double3(1, 2, 6)
      });
      Result plan = planner.Plan(new Request {
        Start = State.AtRest(new Double3(2, 1, 5)), Target = State.AtRest(new Double3(18, 1, 5))
      });
      for (int tenth = 0; tenth <= 10; ++tenth) {
        Double3 at = planner.Sample(plan.Duration * tenth / 10).Position;
        Console.WriteLine(
            FormattableString.Invariant($"payload at {at.X,5:F2} {at.Y,5:F2} {at.Z,5:F2} m"));
      }
    }
  }
}
