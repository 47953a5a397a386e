using System;
using System.Collections.Generic;
using System.Linq;

namespace CranePlanner {

/// <summary>Plans for one crane. Sample, Trajectory and Cancel return at once on any thread; the
/// other methods wait their turn. Sample, Step, Check, MoveObstacle and SetAir make no
/// garbage.</summary>
public sealed class Planner : IDisposable {
  static readonly TrajectoryHandle Published = new TrajectoryHandle();

  readonly PlannerHandle handle;
  readonly UpAxis up;
  readonly object turn = new object();

  /// <summary>Results number the parts from 1, in this order.</summary>
  public Planner(Config config, Part[] parts = null, ChartRow[] loadChart = null) {
    Library.RequireVersion();
    if (parts != null && parts.Contains(null)) throw new ArgumentNullException(nameof(parts));
    using (var pins = new Pins()) {
      config.StructSize = Size<Config>.Bytes;
      config.Parts = pins.Hold(parts?.Select(part => part.ToNative(pins)).ToArray());
      config.PartCount = (uint)(parts?.Length ?? 0);
      config.PartStride = Size<NativePart>.Bytes;
      config.LoadChart = pins.Hold(loadChart);
      config.LoadChartRows = (uint)(loadChart?.Length ?? 0);
      var error = NativeError.Create();
      error.ThrowIfFailed(Native.crane_planner_create(ref config, out handle, ref error));
    }
    up = config.UpAxis;
  }

  internal PlannerHandle Handle => handle;
  internal object Turn => turn;

  /// <summary>If it has a driver, it lasts until that is disposed of too.</summary>
  public void Dispose() => handle.Dispose();

  public void SetPayload(double mass, Double3 size, double radius) {
    var error = NativeError.Create();
    lock (turn) {
      error.ThrowIfFailed(
          Native.crane_planner_set_payload(handle, mass, ref size, radius, ref error));
    }
  }

  public void SetAir(double damping, Double3 windForce = default(Double3)) {
    var error = NativeError.Create();
    lock (turn) {
      error.ThrowIfFailed(Native.crane_planner_set_air(handle, damping, ref windForce, ref error));
    }
  }

  // ---- Obstacles

  public ulong AddObstacle(Obstacle obstacle) => AddObstacles(new[] { obstacle })[0];

  /// <summary>Adds all or none, and returns their ids.</summary>
  public ulong[] AddObstacles(IEnumerable<Obstacle> obstacles) {
    using (var pins = new Pins()) {
      NativeObstacle[] all = obstacles.Select(obstacle => obstacle.ToNative(pins, up)).ToArray();
      var ids = new ulong[all.Length];
      var error = NativeError.Create();
      lock (turn) {
        error.ThrowIfFailed(Native.crane_planner_add_obstacles(
            handle, all, (uint)all.Length, Size<NativeObstacle>.Bytes, ids, ref error));
      }
      return ids;
    }
  }

  public void UpdateObstacle(ulong id, Obstacle obstacle) {
    using (var pins = new Pins()) {
      NativeObstacle native = obstacle.ToNative(pins, up);
      var error = NativeError.Create();
      lock (turn) {
        error.ThrowIfFailed(
            Native.crane_planner_update_obstacle(handle, id, ref native, ref error));
      }
    }
  }

  public void MoveObstacle(ulong id, Double3 center, Rotation? rotation = null) {
    Rotation given = rotation.GetValueOrDefault();
    var error = NativeError.Create();
    lock (turn) {
      error.ThrowIfFailed(
          rotation == null
              ? Native.crane_planner_move_obstacle(handle, id, ref center, IntPtr.Zero, ref error)
              : Native.crane_planner_move_obstacle(handle, id, ref center, ref given, ref error));
    }
  }

  public void RemoveObstacle(ulong id) {
    var error = NativeError.Create();
    lock (turn) {
      error.ThrowIfFailed(Native.crane_planner_remove_obstacle(handle, id, ref error));
    }
  }

  // ---- Planning

  /// <summary>The start from which a plan continues the measured motion.</summary>
  public State MeasuredState(Measurement measurement) {
    measurement.StructSize = Size<Measurement>.Bytes;
    var state = new State { StructSize = Size<State>.Bytes };
    var error = NativeError.Create();
    lock (turn) {
      error.ThrowIfFailed(
          Native.crane_planner_measured_state(handle, ref measurement, ref state, ref error));
    }
    return state;
  }

  /// <summary>Plans from scratch and publishes the trajectory.</summary>
  public Result Plan(Request request) => Search(Native.crane_planner_plan, request);

  /// <summary>The same, going on from earlier requests and the published trajectory.</summary>
  public Result Replan(Request request) => Search(Native.crane_planner_replan, request);

  /// <summary>Begins a replan in slices: Step until that is not InProgress, then Finish.</summary>
  public void Begin(Request request) {
    using (var pins = new Pins()) {
      NativeRequest native = request.ToNative(pins);
      var error = NativeError.Create();
      lock (turn) {
        error.ThrowIfFailed(Native.crane_planner_begin(handle, ref native, ref error));
      }
    }
  }

  /// <summary>Returns InProgress, or how the search ended: Ok, NoPlan or Cancelled. In a frame
  /// loop those are no exceptions. A limit of 0 is none; two mean one iteration.</summary>
  public Status Step(double timeLimit, ulong iterationLimit, out Result best) {
    best = NewResult();
    var error = NativeError.Create();
    Status status;
    lock (turn) {
      status = Native.crane_planner_step(handle, timeLimit, iterationLimit, ref best, ref error);
    }
    bool hasEnded = status == Status.NoPlan || status == Status.Cancelled;
    return hasEnded ? status : error.ThrowIfFailed(status);
  }

  /// <summary>Ends the search and publishes its best plan.</summary>
  public Result Finish() {
    Result result = NewResult();
    var error = NativeError.Create();
    lock (turn) {
      error.ThrowIfFailed(Native.crane_planner_finish(handle, ref result, ref error), result);
    }
    return result;
  }

  public void Cancel() => Native.crane_planner_cancel(handle);

  // ---- Reading plans

  public Sample Sample(double time) {
    var sample = new Sample { StructSize = Size<Sample>.Bytes };
    var error = NativeError.Create();
    error.ThrowIfFailed(Native.crane_planner_sample(handle, time, ref sample, ref error));
    return sample;
  }

  /// <summary>The published trajectory.</summary>
  public Trajectory Trajectory() => Snapshot(Native.crane_planner_trajectory);

  /// <summary>The best plan of a sliced search. It is certified, but not published.</summary>
  public Trajectory BestSoFar() {
    lock (turn) return Snapshot(Native.crane_planner_best_so_far);
  }

  /// <summary>Finds the first fault in the published trajectory.</summary>
  public Check Check(double from = 0) => CheckOf(Published, from);

  /// <summary>The same for another one.</summary>
  public Check Check(Trajectory trajectory, double from = 0) =>
      CheckOf((trajectory ?? throw new ArgumentNullException(nameof(trajectory))).Handle, from);

  Check CheckOf(TrajectoryHandle trajectory, double from) {
    var check = new Check { StructSize = Size<Check>.Bytes };
    var error = NativeError.Create();
    lock (turn) {
      error.ThrowIfFailed(
          Native.crane_planner_check(handle, trajectory, from, ref check, ref error));
    }
    return check;
  }

  // ---- The tree

  public Piece[] TreeEdges() {
    lock (turn) return CranePlanner.Trajectory.ListPieces(Native.crane_planner_tree_edges, handle);
  }

  public byte[] SaveTree() {
    var error = NativeError.Create();
    ulong size;
    lock (turn) {
      error.ThrowIfFailed(Native.crane_planner_save_tree(handle, null, 0, out size, ref error));
      var saved = new byte[size];
      error.ThrowIfFailed(Native.crane_planner_save_tree(handle, saved, size, out size, ref error));
      return saved;
    }
  }

  public void LoadTree(byte[] saved) {
    if (saved == null) throw new ArgumentNullException(nameof(saved));
    var error = NativeError.Create();
    lock (turn) {
      error.ThrowIfFailed(
          Native.crane_planner_load_tree(handle, saved, (ulong)saved.Length, ref error));
    }
  }

  static Result NewResult() => new Result { StructSize = Size<Result>.Bytes };

  delegate Status Searcher(
      PlannerHandle planner, ref NativeRequest request, ref Result result, ref NativeError error);

  Result Search(Searcher search, Request request) {
    using (var pins = new Pins()) {
      NativeRequest native = request.ToNative(pins);
      Result result = NewResult();
      var error = NativeError.Create();
      lock (turn) {
        error.ThrowIfFailed(search(handle, ref native, ref result, ref error), result);
      }
      return result;
    }
  }

  delegate Status SnapshotTaker(
      PlannerHandle planner, out TrajectoryHandle trajectory, ref NativeError error);

  Trajectory Snapshot(SnapshotTaker take) {
    var error = NativeError.Create();
    error.ThrowIfFailed(take(handle, out TrajectoryHandle trajectory, ref error));
    return new Trajectory(trajectory);
  }
}

}
