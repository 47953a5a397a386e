// The calls of crane_planner.h, and the handles that they pass.
using System;
using System.Runtime.InteropServices;
using static System.Runtime.InteropServices.CallingConvention;

namespace CranePlanner {

abstract class Handle : SafeHandle {
  protected Handle() : base(IntPtr.Zero, true) {}

  public override bool IsInvalid => handle == IntPtr.Zero;
}

sealed class PlannerHandle : Handle {
  protected override bool ReleaseHandle() {
    Native.crane_planner_destroy(handle);
    return true;
  }
}

sealed class TrajectoryHandle : Handle {
  protected override bool ReleaseHandle() {
    Native.crane_trajectory_release(handle);
    return true;
  }
}

sealed class DriverHandle : Handle {
  PlannerHandle planner;
  object turn = new object();

  // The finalizer's thread may release either handle while the other is in use. So the planner
  // stays until its driver has gone, and the driver waits its turn to go.
  public void Keep(PlannerHandle itsPlanner, object plannersTurn) {
    turn = plannersTurn;
    bool isKept = false;
    itsPlanner.DangerousAddRef(ref isKept);
    planner = itsPlanner;
  }

  protected override bool ReleaseHandle() {
    lock (turn) Native.crane_driver_destroy(handle);
    planner?.DangerousRelease();
    return true;
  }
}

static class Native {
  const string Name = "crane_planner";

  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern uint crane_version();
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern IntPtr crane_status_name(Status status);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern void crane_error_init(out NativeError value, uint structSize);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern void crane_config_init(out Config value, uint structSize);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern void crane_part_init(out NativePart value, uint structSize);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern void crane_obstacle_init(out NativeObstacle value, uint structSize);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern void crane_state_init(out State value, uint structSize);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern void crane_measurement_init(out Measurement value, uint structSize);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern void crane_request_init(out NativeRequest value, uint structSize);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern void crane_result_init(out Result value, uint structSize);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern void crane_sample_init(out Sample value, uint structSize);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern void crane_piece_init(out Piece value, uint structSize);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern void crane_drive_command_init(out DriveCommand value, uint structSize);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern void crane_check_init(out Check value, uint structSize);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern void crane_planner_destroy(IntPtr planner);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern void crane_planner_cancel(PlannerHandle planner);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern void crane_trajectory_release(IntPtr trajectory);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern double crane_trajectory_duration(TrajectoryHandle trajectory);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern Status crane_planner_create(
      ref Config config, out PlannerHandle planner, ref NativeError error);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern Status crane_planner_set_payload(
      PlannerHandle planner, double mass, ref Double3 size, double radius, ref NativeError error);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern Status crane_planner_set_air(
      PlannerHandle planner, double damping, ref Double3 windForce, ref NativeError error);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern Status crane_planner_add_obstacles(
      PlannerHandle planner, [In] NativeObstacle[] obstacles, uint count, uint stride,
      [Out] ulong[] ids, ref NativeError error);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern Status crane_planner_update_obstacle(
      PlannerHandle planner, ulong id, ref NativeObstacle obstacle, ref NativeError error);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern Status crane_planner_move_obstacle(
      PlannerHandle planner, ulong id, ref Double3 center, IntPtr noRotation,
      ref NativeError error);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern Status crane_planner_move_obstacle(
      PlannerHandle planner, ulong id, ref Double3 center, ref Rotation rotation,
      ref NativeError error);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern Status crane_planner_remove_obstacle(
      PlannerHandle planner, ulong id, ref NativeError error);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern Status crane_planner_measured_state(
      PlannerHandle planner, ref Measurement measurement, ref State state, ref NativeError error);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern Status crane_planner_plan(
      PlannerHandle planner, ref NativeRequest request, ref Result result, ref NativeError error);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern Status crane_planner_replan(
      PlannerHandle planner, ref NativeRequest request, ref Result result, ref NativeError error);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern Status crane_planner_begin(
      PlannerHandle planner, ref NativeRequest request, ref NativeError error);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern Status crane_planner_step(
      PlannerHandle planner, double timeLimit, ulong iterationLimit, ref Result result,
      ref NativeError error);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern Status crane_planner_finish(
      PlannerHandle planner, ref Result result, ref NativeError error);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern Status crane_planner_sample(
      PlannerHandle planner, double time, ref Sample sample, ref NativeError error);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern Status crane_planner_trajectory(
      PlannerHandle planner, out TrajectoryHandle trajectory, ref NativeError error);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern Status crane_planner_best_so_far(
      PlannerHandle planner, out TrajectoryHandle trajectory, ref NativeError error);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern Status crane_planner_check(
      PlannerHandle planner, TrajectoryHandle trajectory, double from, ref Check check,
      ref NativeError error);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern Status crane_planner_tree_edges(
      PlannerHandle planner, [Out] Piece[] pieces, uint capacity, uint stride, out uint count,
      ref NativeError error);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern Status crane_planner_save_tree(
      PlannerHandle planner, [Out] byte[] buffer, ulong capacity, out ulong size,
      ref NativeError error);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern Status crane_planner_load_tree(
      PlannerHandle planner, [In] byte[] buffer, ulong size, ref NativeError error);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern Status crane_trajectory_create(
      ref Config config, [In] Piece[] pieces, uint count, uint stride,
      out TrajectoryHandle trajectory, ref NativeError error);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern Status crane_trajectory_sample(
      TrajectoryHandle trajectory, double time, ref Sample sample, ref NativeError error);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern Status crane_trajectory_sample_many(
      TrajectoryHandle trajectory, [In] double[] times, uint count, [Out] Sample[] samples,
      uint stride, ref NativeError error);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern Status crane_trajectory_mean_command(
      TrajectoryHandle trajectory, double from, double to, ref DriveCommand command,
      ref NativeError error);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern Status crane_trajectory_pieces(
      TrajectoryHandle trajectory, [Out] Piece[] pieces, uint capacity, uint stride, out uint count,
      ref NativeError error);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern void crane_rules_init(out NativeRules value, uint structSize);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern void crane_driver_config_init(out DriverConfig value, uint structSize);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern void crane_reading_init(out Reading value, uint structSize);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern void crane_output_init(out Output value, uint structSize);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern Status crane_driver_create(
      PlannerHandle planner, ref DriverConfig config, out DriverHandle driver,
      ref NativeError error);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern void crane_driver_destroy(IntPtr driver);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern Status crane_driver_go_to(
      DriverHandle driver, ref Double3 target, IntPtr rules, ref NativeError error);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern Status crane_driver_queue(
      DriverHandle driver, ref Double3 target, IntPtr rules, ref NativeError error);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern Status crane_driver_change_load(
      DriverHandle driver, double mass, ref Double3 size, double radius, double drop,
      ref NativeError error);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern Status crane_driver_fly(
      DriverHandle driver, TrajectoryHandle trajectory, ref NativeError error);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern Status crane_driver_follow(
      DriverHandle driver, ref Double3 position, ref Double3 velocity, ref NativeError error);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern Status crane_driver_jog(
      DriverHandle driver, ref Double3 velocity, ref NativeError error);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern Status crane_driver_stop(DriverHandle driver, ref NativeError error);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern Status crane_driver_pause(DriverHandle driver, ref NativeError error);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern Status crane_driver_resume(DriverHandle driver, ref NativeError error);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern Status crane_driver_set_override(
      DriverHandle driver, double share, ref NativeError error);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern Status crane_driver_update(
      DriverHandle driver, double timeStep, IntPtr noReading, ref Output output,
      ref NativeError error);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern Status crane_driver_update(
      DriverHandle driver, double timeStep, ref Reading reading, ref Output output,
      ref NativeError error);
  [DllImport(Name, CallingConvention = Cdecl)]
  public static extern IntPtr crane_driver_message(DriverHandle driver);
}

}
