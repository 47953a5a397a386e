<abi-corpus version='2.1' soname='libcrane_planner.so.1'>
  <elf-function-symbols>
    <elf-symbol name='crane_check_init' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_config_init' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_drive_command_init' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_driver_change_load' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_driver_config_init' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_driver_create' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_driver_destroy' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_driver_fly' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_driver_follow' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_driver_go_to' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_driver_jog' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_driver_message' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_driver_pause' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_driver_queue' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_driver_resume' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_driver_set_override' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_driver_stop' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_driver_update' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_error_init' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_measurement_init' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_obstacle_init' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_output_init' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_part_init' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_piece_init' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_planner_add_obstacles' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_planner_begin' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_planner_best_so_far' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_planner_cancel' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_planner_check' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_planner_create' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_planner_destroy' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_planner_finish' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_planner_load_tree' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_planner_measured_state' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_planner_move_obstacle' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_planner_plan' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_planner_remove_obstacle' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_planner_replan' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_planner_sample' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_planner_save_tree' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_planner_set_air' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_planner_set_payload' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_planner_step' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_planner_trajectory' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_planner_tree_edges' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_planner_update_obstacle' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_reading_init' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_request_init' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_result_init' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_rules_init' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_sample_init' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_state_init' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_status_name' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_trajectory_create' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_trajectory_duration' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_trajectory_mean_command' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_trajectory_pieces' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_trajectory_release' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_trajectory_sample' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_trajectory_sample_many' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='crane_version' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
  </elf-function-symbols>
  <abi-instr address-size='64' path='unity_0_cxx.cxx' language='LANG_C_plus_plus_14'>
    <type-decl name='char' size-in-bits='8' id='a84c031d'/>
    <array-type-def dimensions='1' type-id='a84c031d' size-in-bits='4032' id='c41a2414'>
      <subrange length='504' type-id='f0981eeb' id='699ece9c'/>
    </array-type-def>
    <type-decl name='double' size-in-bits='64' id='a0eb0f08'/>
    <array-type-def dimensions='1' type-id='a0eb0f08' size-in-bits='128' id='a60463d4'>
      <subrange length='2' type-id='f0981eeb' id='52efc4ef'/>
    </array-type-def>
    <array-type-def dimensions='1' type-id='a0eb0f08' size-in-bits='192' id='ea00fd49'>
      <subrange length='3' type-id='f0981eeb' id='56f209d2'/>
    </array-type-def>
    <array-type-def dimensions='2' type-id='a0eb0f08' size-in-bits='1536' id='d6a5ad55'>
      <subrange length='3' type-id='f0981eeb' id='56f209d2'/>
      <subrange length='8' type-id='f0981eeb' id='56e0c0b1'/>
    </array-type-def>
    <array-type-def dimensions='1' type-id='a0eb0f08' size-in-bits='256' id='ea094c0e'>
      <subrange length='4' type-id='f0981eeb' id='16fe7105'/>
    </array-type-def>
    <type-decl name='int' size-in-bits='32' id='95e97e5e'/>
    <class-decl name='crane_check' size-in-bits='576' is-struct='yes' visibility='default' id='56be8d65'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='struct_size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='verdict' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='time' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='obstacle' type-id='eae103d1' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='exemptions' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='224'>
        <var-decl name='nearest_part' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='least_gap' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='320'>
        <var-decl name='nearest_obstacle' type-id='eae103d1' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='384'>
        <var-decl name='limits_hold_from' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='448'>
        <var-decl name='clearance_holds_from' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='512'>
        <var-decl name='part' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='544'>
        <var-decl name='reserved' type-id='8f92235e' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='crane_config' size-in-bits='4224' is-struct='yes' visibility='default' id='1f5fafe1'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='struct_size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='method' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='rail_height' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='gravity' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='max_sway' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='payload_mass' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='320'>
        <var-decl name='payload_size' type-id='ea00fd49' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='512'>
        <var-decl name='payload_radius' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='576'>
        <var-decl name='bridge_mass' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='640'>
        <var-decl name='bridge_range' type-id='a60463d4' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='768'>
        <var-decl name='bridge_max_speed' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='832'>
        <var-decl name='bridge_max_acceleration' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='896'>
        <var-decl name='bridge_max_force' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='960'>
        <var-decl name='trolley_mass' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1024'>
        <var-decl name='trolley_range' type-id='a60463d4' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1152'>
        <var-decl name='trolley_max_speed' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1216'>
        <var-decl name='trolley_max_acceleration' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1280'>
        <var-decl name='trolley_max_force' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1344'>
        <var-decl name='hoist_mass' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1408'>
        <var-decl name='hoist_range' type-id='a60463d4' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1536'>
        <var-decl name='hoist_max_speed' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1600'>
        <var-decl name='hoist_max_acceleration' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1664'>
        <var-decl name='hoist_max_force' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1728'>
        <var-decl name='hoist_min_force' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1792'>
        <var-decl name='clearance' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1856'>
        <var-decl name='position_tolerance' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1920'>
        <var-decl name='snap_weight' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1984'>
        <var-decl name='seed' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='2048'>
        <var-decl name='max_tree_bytes' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='2112'>
        <var-decl name='threads' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='2144'>
        <var-decl name='reserved' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='2176'>
        <var-decl name='up_axis' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='2208'>
        <var-decl name='handedness' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='2240'>
        <var-decl name='units_per_meter' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='2304'>
        <var-decl name='crane_origin' type-id='ea00fd49' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='2496'>
        <var-decl name='bridge_direction' type-id='ea00fd49' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='2688'>
        <var-decl name='payload_damping' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='2752'>
        <var-decl name='wind_force' type-id='ea00fd49' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='2944'>
        <var-decl name='reserve' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='3008'>
        <var-decl name='quickest' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='3072'>
        <var-decl name='type' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='3104'>
        <var-decl name='part_count' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='3136'>
        <var-decl name='part_stride' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='3168'>
        <var-decl name='load_chart_rows' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='3200'>
        <var-decl name='parts' type-id='6886a8c3' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='3264'>
        <var-decl name='load_chart' type-id='a6370261' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='3328'>
        <var-decl name='payload_yaw' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='3392'>
        <var-decl name='slew_range' type-id='a60463d4' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='3520'>
        <var-decl name='slew_max_speed' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='3584'>
        <var-decl name='slew_max_acceleration' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='3648'>
        <var-decl name='slew_inertia' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='3712'>
        <var-decl name='slew_max_torque' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='3776'>
        <var-decl name='boom_length' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='3840'>
        <var-decl name='boom_foot' type-id='a60463d4' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='3968'>
        <var-decl name='luff_range' type-id='a60463d4' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='4096'>
        <var-decl name='luff_max_speed' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='4160'>
        <var-decl name='luff_max_acceleration' type-id='a0eb0f08' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='crane_drive_command' size-in-bits='448' is-struct='yes' visibility='default' id='e4a8fc33'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='struct_size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='reserved' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='force' type-id='ea00fd49' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='speed' type-id='ea00fd49' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='crane_driver_config' size-in-bits='512' is-struct='yes' visibility='default' id='ce7050c4'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='struct_size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='reserved' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='position' type-id='ea00fd49' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='time_limit' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='320'>
        <var-decl name='iteration_limit' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='384'>
        <var-decl name='drive_lag' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='448'>
        <var-decl name='error_share' type-id='a0eb0f08' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='crane_error' size-in-bits='4096' is-struct='yes' visibility='default' id='7b6f3f0b'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='struct_size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='status' type-id='068c8654' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='message' type-id='c41a2414' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='crane_measurement' size-in-bits='832' is-struct='yes' visibility='default' id='d03e05c1'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='struct_size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='reserved' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='drive_position' type-id='ea00fd49' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='drive_speed' type-id='ea00fd49' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='448'>
        <var-decl name='alpha' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='512'>
        <var-decl name='beta' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='576'>
        <var-decl name='alpha_rate' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='640'>
        <var-decl name='beta_rate' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='704'>
        <var-decl name='vertical_acceleration' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='768'>
        <var-decl name='vertical_jerk' type-id='a0eb0f08' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='crane_obstacle' size-in-bits='1280' is-struct='yes' visibility='default' id='ad58da12'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='struct_size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='shape' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='center' type-id='ea00fd49' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='rotation' type-id='ea094c0e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='512'>
        <var-decl name='size' type-id='ea00fd49' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='704'>
        <var-decl name='radius' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='768'>
        <var-decl name='height' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='832'>
        <var-decl name='vertices' type-id='a6370261' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='896'>
        <var-decl name='triangles' type-id='a6798dcc' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='960'>
        <var-decl name='heights' type-id='a6370261' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1024'>
        <var-decl name='voxels' type-id='9f7200cf' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1088'>
        <var-decl name='vertex_count' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1120'>
        <var-decl name='triangle_count' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1152'>
        <var-decl name='grid' type-id='6f7eb9e8' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1248'>
        <var-decl name='reserved' type-id='8f92235e' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='crane_output' size-in-bits='2368' is-struct='yes' visibility='default' id='f8dfe77e'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='struct_size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='state' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='drive_position' type-id='ea00fd49' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='drive_speed' type-id='ea00fd49' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='448'>
        <var-decl name='drive_force' type-id='ea00fd49' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='640'>
        <var-decl name='pivot' type-id='ea00fd49' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='832'>
        <var-decl name='position' type-id='ea00fd49' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1024'>
        <var-decl name='velocity' type-id='ea00fd49' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1216'>
        <var-decl name='rope_rotation' type-id='ea094c0e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1472'>
        <var-decl name='flags' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1504'>
        <var-decl name='orders_left' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1536'>
        <var-decl name='plan_number' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1568'>
        <var-decl name='cause' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1600'>
        <var-decl name='blocking_obstacle' type-id='eae103d1' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1664'>
        <var-decl name='plan_time' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1728'>
        <var-decl name='error' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1792'>
        <var-decl name='wind_force' type-id='ea00fd49' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1984'>
        <var-decl name='rope_error' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='2048'>
        <var-decl name='payload_rotation' type-id='ea094c0e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='2304'>
        <var-decl name='blocking_part' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='2336'>
        <var-decl name='reserved' type-id='8f92235e' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='crane_part' size-in-bits='192' is-struct='yes' visibility='default' id='a310271e'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='struct_size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='on' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='name' type-id='80f4b756' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='shape' type-id='b44fdd83' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='crane_piece' size-in-bits='1664' is-struct='yes' visibility='default' id='5cb70363'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='struct_size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='reserved' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='duration' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='coefficients' type-id='d6a5ad55' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='crane_reading' size-in-bits='512' is-struct='yes' visibility='default' id='03dbeca1'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='struct_size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='reserved' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='position' type-id='ea00fd49' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='drive_position' type-id='ea00fd49' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='448'>
        <var-decl name='age' type-id='a0eb0f08' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='crane_request' size-in-bits='448' is-struct='yes' visibility='default' id='812df35c'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='struct_size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='flags' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='start' type-id='b4de6e7f' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='target' type-id='b4de6e7f' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='takeover_time' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='time_limit' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='320'>
        <var-decl name='iteration_limit' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='384'>
        <var-decl name='rules' type-id='cb7ddd25' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='crane_result' size-in-bits='1152' is-struct='yes' visibility='default' id='b5713aca'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='struct_size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='flags' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='duration' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='cost' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='cost_lower_bound' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='limits_hold_from' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='320'>
        <var-decl name='planning_time' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='384'>
        <var-decl name='first_plan_time' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='448'>
        <var-decl name='iterations' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='512'>
        <var-decl name='tree_nodes' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='576'>
        <var-decl name='tree_bytes' type-id='9c313c2d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='640'>
        <var-decl name='exemptions' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='672'>
        <var-decl name='cause' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='704'>
        <var-decl name='least_gap' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='768'>
        <var-decl name='nearest_obstacle' type-id='eae103d1' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='832'>
        <var-decl name='clearance_holds_from' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='896'>
        <var-decl name='blocking_obstacle' type-id='eae103d1' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='960'>
        <var-decl name='shortfall' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1024'>
        <var-decl name='snap_weight' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1088'>
        <var-decl name='nearest_part' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1120'>
        <var-decl name='blocking_part' type-id='8f92235e' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='crane_rules' size-in-bits='384' is-struct='yes' visibility='default' id='fcee306a'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='struct_size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='via_count' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='lift' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='set_down' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='travel_height' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='speed_scale' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='320'>
        <var-decl name='via' type-id='a6370261' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='crane_sample' size-in-bits='2304' is-struct='yes' visibility='default' id='3e1206b9'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='struct_size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='plan_number' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='position' type-id='ea00fd49' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='velocity' type-id='ea00fd49' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='448'>
        <var-decl name='acceleration' type-id='ea00fd49' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='640'>
        <var-decl name='jerk' type-id='ea00fd49' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='832'>
        <var-decl name='snap' type-id='ea00fd49' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1024'>
        <var-decl name='drive_position' type-id='ea00fd49' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1216'>
        <var-decl name='drive_speed' type-id='ea00fd49' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1408'>
        <var-decl name='drive_acceleration' type-id='ea00fd49' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1600'>
        <var-decl name='drive_force' type-id='ea00fd49' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1792'>
        <var-decl name='alpha' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1856'>
        <var-decl name='beta' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1920'>
        <var-decl name='alpha_rate' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1984'>
        <var-decl name='beta_rate' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='2048'>
        <var-decl name='tension' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='2112'>
        <var-decl name='pivot' type-id='ea00fd49' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='crane_state' size-in-bits='832' is-struct='yes' visibility='default' id='347217f4'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='struct_size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='reserved' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='position' type-id='ea00fd49' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='velocity' type-id='ea00fd49' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='448'>
        <var-decl name='acceleration' type-id='ea00fd49' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='640'>
        <var-decl name='jerk' type-id='ea00fd49' visibility='default'/>
      </data-member>
    </class-decl>
    <typedef-decl name='__int32_t' type-id='95e97e5e' id='33f57a65'/>
    <typedef-decl name='__uint32_t' type-id='f0981eec' id='62f1140c'/>
    <typedef-decl name='__uint64_t' type-id='f0981eeb' id='8910171f'/>
    <typedef-decl name='__uint8_t' type-id='002ac4a6' id='c51d6389'/>
    <typedef-decl name='crane_check' type-id='56be8d65' id='85133dfa'/>
    <typedef-decl name='crane_config' type-id='1f5fafe1' id='be423684'/>
    <typedef-decl name='crane_drive_command' type-id='e4a8fc33' id='0fc595f0'/>
    <typedef-decl name='crane_driver' type-id='e04245d1' id='8414f9f4'/>
    <typedef-decl name='crane_driver_config' type-id='ce7050c4' id='f5ebd233'/>
    <typedef-decl name='crane_error' type-id='7b6f3f0b' id='82e89fec'/>
    <typedef-decl name='crane_measurement' type-id='d03e05c1' id='bd8bcee6'/>
    <typedef-decl name='crane_obstacle' type-id='ad58da12' id='c2ac146b'/>
    <typedef-decl name='crane_obstacle_id' type-id='9c313c2d' id='eae103d1'/>
    <typedef-decl name='crane_output' type-id='f8dfe77e' id='42526b1b'/>
    <typedef-decl name='crane_part' type-id='a310271e' id='ed60154b'/>
    <typedef-decl name='crane_piece' type-id='5cb70363' id='fb34abf4'/>
    <typedef-decl name='crane_planner' type-id='60f7b081' id='c9e7005e'/>
    <typedef-decl name='crane_reading' type-id='03dbeca1' id='0259cdae'/>
    <typedef-decl name='crane_request' type-id='812df35c' id='17ac1ca7'/>
    <typedef-decl name='crane_result' type-id='b5713aca' id='12ef4553'/>
    <typedef-decl name='crane_rules' type-id='fcee306a' id='62abc67d'/>
    <typedef-decl name='crane_sample' type-id='3e1206b9' id='6bcfa6e0'/>
    <typedef-decl name='crane_state' type-id='347217f4' id='79f38b7f'/>
    <typedef-decl name='crane_status' type-id='3ff5601b' id='068c8654'/>
    <typedef-decl name='crane_trajectory' type-id='8b1dded2' id='4c1f3bb7'/>
    <typedef-decl name='int32_t' type-id='33f57a65' id='3ff5601b'/>
    <typedef-decl name='uint32_t' type-id='62f1140c' id='8f92235e'/>
    <typedef-decl name='uint64_t' type-id='8910171f' id='9c313c2d'/>
    <typedef-decl name='uint8_t' type-id='c51d6389' id='b96825af'/>
    <array-type-def dimensions='1' type-id='8f92235e' size-in-bits='96' id='6f7eb9e8'>
      <subrange length='3' type-id='f0981eeb' id='56f209d2'/>
    </array-type-def>
    <type-decl name='unsigned char' size-in-bits='8' id='002ac4a6'/>
    <type-decl name='unsigned int' size-in-bits='32' id='f0981eec'/>
    <type-decl name='unsigned long int' size-in-bits='64' id='f0981eeb'/>
    <qualified-type-def type-id='a84c031d' const='yes' id='9b45d938'/>
    <pointer-type-def type-id='9b45d938' size-in-bits='64' id='80f4b756'/>
    <qualified-type-def type-id='be423684' const='yes' id='8491fa54'/>
    <pointer-type-def type-id='8491fa54' size-in-bits='64' id='2fcd545a'/>
    <qualified-type-def type-id='8414f9f4' const='yes' id='c2823ae4'/>
    <pointer-type-def type-id='c2823ae4' size-in-bits='64' id='0102924a'/>
    <qualified-type-def type-id='f5ebd233' const='yes' id='81336463'/>
    <pointer-type-def type-id='81336463' size-in-bits='64' id='ace6deeb'/>
    <qualified-type-def type-id='bd8bcee6' const='yes' id='a8441256'/>
    <pointer-type-def type-id='a8441256' size-in-bits='64' id='5f291934'/>
    <qualified-type-def type-id='ad58da12' const='yes' id='7e05ea7b'/>
    <qualified-type-def type-id='c2ac146b' const='yes' id='7e05ea7c'/>
    <pointer-type-def type-id='7e05ea7b' size-in-bits='64' id='b44fdd83'/>
    <pointer-type-def type-id='7e05ea7c' size-in-bits='64' id='b44fdd84'/>
    <qualified-type-def type-id='ed60154b' const='yes' id='442ffa3b'/>
    <pointer-type-def type-id='442ffa3b' size-in-bits='64' id='6886a8c3'/>
    <qualified-type-def type-id='fb34abf4' const='yes' id='323f2c04'/>
    <pointer-type-def type-id='323f2c04' size-in-bits='64' id='47728c6a'/>
    <qualified-type-def type-id='c9e7005e' const='yes' id='d06181ce'/>
    <pointer-type-def type-id='d06181ce' size-in-bits='64' id='ed7f79ec'/>
    <qualified-type-def type-id='0259cdae' const='yes' id='988eb8fe'/>
    <pointer-type-def type-id='988eb8fe' size-in-bits='64' id='fcacf5bc'/>
    <qualified-type-def type-id='17ac1ca7' const='yes' id='b6ae22b7'/>
    <pointer-type-def type-id='b6ae22b7' size-in-bits='64' id='31207d27'/>
    <qualified-type-def type-id='62abc67d' const='yes' id='0f7eb94d'/>
    <pointer-type-def type-id='0f7eb94d' size-in-bits='64' id='cb7ddd25'/>
    <qualified-type-def type-id='79f38b7f' const='yes' id='386aa2cf'/>
    <pointer-type-def type-id='386aa2cf' size-in-bits='64' id='b4de6e7f'/>
    <qualified-type-def type-id='4c1f3bb7' const='yes' id='9f49b6a7'/>
    <pointer-type-def type-id='9f49b6a7' size-in-bits='64' id='4e0a5ff7'/>
    <qualified-type-def type-id='a0eb0f08' const='yes' id='c80c3491'/>
    <pointer-type-def type-id='c80c3491' size-in-bits='64' id='a6370261'/>
    <qualified-type-def type-id='8f92235e' const='yes' id='b9930aae'/>
    <pointer-type-def type-id='b9930aae' size-in-bits='64' id='a6798dcc'/>
    <qualified-type-def type-id='b96825af' const='yes' id='2b61797f'/>
    <pointer-type-def type-id='2b61797f' size-in-bits='64' id='9f7200cf'/>
    <pointer-type-def type-id='85133dfa' size-in-bits='64' id='9e9296c5'/>
    <pointer-type-def type-id='be423684' size-in-bits='64' id='87178c59'/>
    <pointer-type-def type-id='0fc595f0' size-in-bits='64' id='1f955d83'/>
    <pointer-type-def type-id='8414f9f4' size-in-bits='64' id='6df8e609'/>
    <pointer-type-def type-id='6df8e609' size-in-bits='64' id='41d24919'/>
    <pointer-type-def type-id='f5ebd233' size-in-bits='64' id='6cda0d02'/>
    <pointer-type-def type-id='82e89fec' size-in-bits='64' id='d7c5b56b'/>
    <pointer-type-def type-id='bd8bcee6' size-in-bits='64' id='a883a569'/>
    <pointer-type-def type-id='c2ac146b' size-in-bits='64' id='1e43eb40'/>
    <pointer-type-def type-id='eae103d1' size-in-bits='64' id='35794598'/>
    <pointer-type-def type-id='42526b1b' size-in-bits='64' id='bb9ed2c4'/>
    <pointer-type-def type-id='ed60154b' size-in-bits='64' id='c6e95034'/>
    <pointer-type-def type-id='fb34abf4' size-in-bits='64' id='7c2f9143'/>
    <pointer-type-def type-id='c9e7005e' size-in-bits='64' id='30c195a9'/>
    <pointer-type-def type-id='30c195a9' size-in-bits='64' id='43be5d39'/>
    <pointer-type-def type-id='0259cdae' size-in-bits='64' id='996a2d99'/>
    <pointer-type-def type-id='17ac1ca7' size-in-bits='64' id='2636116a'/>
    <pointer-type-def type-id='12ef4553' size-in-bits='64' id='95223908'/>
    <pointer-type-def type-id='62abc67d' size-in-bits='64' id='4086e998'/>
    <pointer-type-def type-id='6bcfa6e0' size-in-bits='64' id='10e97361'/>
    <pointer-type-def type-id='79f38b7f' size-in-bits='64' id='143e0762'/>
    <pointer-type-def type-id='4c1f3bb7' size-in-bits='64' id='51e08790'/>
    <pointer-type-def type-id='51e08790' size-in-bits='64' id='9e75a9ce'/>
    <pointer-type-def type-id='8f92235e' size-in-bits='64' id='90421557'/>
    <pointer-type-def type-id='9c313c2d' size-in-bits='64' id='5d6479ae'/>
    <pointer-type-def type-id='48b5725f' size-in-bits='64' id='eaa32e2f'/>
    <type-decl name='void' id='48b5725f'/>
    <function-decl name='crane_version' mangled-name='crane_version' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_version'>
      <return type-id='8f92235e'/>
    </function-decl>
    <function-decl name='crane_status_name' mangled-name='crane_status_name' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_status_name'>
      <parameter type-id='068c8654' name='status'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='crane_planner_check' mangled-name='crane_planner_check' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_planner_check'>
      <parameter type-id='30c195a9' name='planner'/>
      <parameter type-id='4e0a5ff7' name='trajectory'/>
      <parameter type-id='a0eb0f08' name='from'/>
      <parameter type-id='9e9296c5' name='check'/>
      <parameter type-id='d7c5b56b' name='error'/>
      <return type-id='068c8654'/>
    </function-decl>
    <function-decl name='crane_driver_create' mangled-name='crane_driver_create' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_driver_create'>
      <parameter type-id='30c195a9' name='planner'/>
      <parameter type-id='ace6deeb' name='config'/>
      <parameter type-id='41d24919' name='driver'/>
      <parameter type-id='d7c5b56b' name='error'/>
      <return type-id='068c8654'/>
    </function-decl>
    <function-decl name='crane_driver_destroy' mangled-name='crane_driver_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_driver_destroy'>
      <parameter type-id='6df8e609' name='driver'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='crane_driver_update' mangled-name='crane_driver_update' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_driver_update'>
      <parameter type-id='6df8e609' name='driver'/>
      <parameter type-id='a0eb0f08' name='time_step'/>
      <parameter type-id='fcacf5bc' name='reading'/>
      <parameter type-id='bb9ed2c4' name='output'/>
      <parameter type-id='d7c5b56b' name='error'/>
      <return type-id='068c8654'/>
    </function-decl>
    <function-decl name='crane_driver_message' mangled-name='crane_driver_message' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_driver_message'>
      <parameter type-id='0102924a' name='driver'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <class-decl name='crane_driver' is-struct='yes' visibility='default' is-declaration-only='yes' id='e04245d1'/>
    <function-decl name='crane_driver_go_to' mangled-name='crane_driver_go_to' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_driver_go_to'>
      <parameter type-id='6df8e609' name='driver'/>
      <parameter type-id='a6370261' name='target'/>
      <parameter type-id='cb7ddd25' name='rules'/>
      <parameter type-id='d7c5b56b' name='error'/>
      <return type-id='068c8654'/>
    </function-decl>
    <function-decl name='crane_driver_queue' mangled-name='crane_driver_queue' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_driver_queue'>
      <parameter type-id='6df8e609' name='driver'/>
      <parameter type-id='a6370261' name='target'/>
      <parameter type-id='cb7ddd25' name='rules'/>
      <parameter type-id='d7c5b56b' name='error'/>
      <return type-id='068c8654'/>
    </function-decl>
    <function-decl name='crane_driver_change_load' mangled-name='crane_driver_change_load' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_driver_change_load'>
      <parameter type-id='6df8e609' name='driver'/>
      <parameter type-id='a0eb0f08' name='mass'/>
      <parameter type-id='a6370261' name='size'/>
      <parameter type-id='a0eb0f08' name='radius'/>
      <parameter type-id='a0eb0f08' name='drop'/>
      <parameter type-id='d7c5b56b' name='error'/>
      <return type-id='068c8654'/>
    </function-decl>
    <function-decl name='crane_driver_fly' mangled-name='crane_driver_fly' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_driver_fly'>
      <parameter type-id='6df8e609' name='driver'/>
      <parameter type-id='4e0a5ff7' name='trajectory'/>
      <parameter type-id='d7c5b56b' name='error'/>
      <return type-id='068c8654'/>
    </function-decl>
    <function-decl name='crane_driver_follow' mangled-name='crane_driver_follow' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_driver_follow'>
      <parameter type-id='6df8e609' name='driver'/>
      <parameter type-id='a6370261' name='position'/>
      <parameter type-id='a6370261' name='velocity'/>
      <parameter type-id='d7c5b56b' name='error'/>
      <return type-id='068c8654'/>
    </function-decl>
    <function-decl name='crane_driver_jog' mangled-name='crane_driver_jog' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_driver_jog'>
      <parameter type-id='6df8e609' name='driver'/>
      <parameter type-id='a6370261' name='velocity'/>
      <parameter type-id='d7c5b56b' name='error'/>
      <return type-id='068c8654'/>
    </function-decl>
    <function-decl name='crane_driver_stop' mangled-name='crane_driver_stop' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_driver_stop'>
      <parameter type-id='6df8e609' name='driver'/>
      <parameter type-id='d7c5b56b' name='error'/>
      <return type-id='068c8654'/>
    </function-decl>
    <function-decl name='crane_driver_pause' mangled-name='crane_driver_pause' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_driver_pause'>
      <parameter type-id='6df8e609' name='driver'/>
      <parameter type-id='d7c5b56b' name='error'/>
      <return type-id='068c8654'/>
    </function-decl>
    <function-decl name='crane_driver_resume' mangled-name='crane_driver_resume' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_driver_resume'>
      <parameter type-id='6df8e609' name='driver'/>
      <parameter type-id='d7c5b56b' name='error'/>
      <return type-id='068c8654'/>
    </function-decl>
    <function-decl name='crane_driver_set_override' mangled-name='crane_driver_set_override' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_driver_set_override'>
      <parameter type-id='6df8e609' name='driver'/>
      <parameter type-id='a0eb0f08' name='share'/>
      <parameter type-id='d7c5b56b' name='error'/>
      <return type-id='068c8654'/>
    </function-decl>
    <function-decl name='crane_planner_add_obstacles' mangled-name='crane_planner_add_obstacles' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_planner_add_obstacles'>
      <parameter type-id='30c195a9' name='planner'/>
      <parameter type-id='b44fdd84' name='obstacles'/>
      <parameter type-id='8f92235e' name='count'/>
      <parameter type-id='8f92235e' name='stride'/>
      <parameter type-id='35794598' name='ids'/>
      <parameter type-id='d7c5b56b' name='error'/>
      <return type-id='068c8654'/>
    </function-decl>
    <function-decl name='crane_planner_update_obstacle' mangled-name='crane_planner_update_obstacle' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_planner_update_obstacle'>
      <parameter type-id='30c195a9' name='planner'/>
      <parameter type-id='eae103d1' name='id'/>
      <parameter type-id='b44fdd84' name='obstacle'/>
      <parameter type-id='d7c5b56b' name='error'/>
      <return type-id='068c8654'/>
    </function-decl>
    <function-decl name='crane_planner_move_obstacle' mangled-name='crane_planner_move_obstacle' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_planner_move_obstacle'>
      <parameter type-id='30c195a9' name='planner'/>
      <parameter type-id='eae103d1' name='id'/>
      <parameter type-id='a6370261' name='center'/>
      <parameter type-id='a6370261' name='rotation'/>
      <parameter type-id='d7c5b56b' name='error'/>
      <return type-id='068c8654'/>
    </function-decl>
    <function-decl name='crane_planner_remove_obstacle' mangled-name='crane_planner_remove_obstacle' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_planner_remove_obstacle'>
      <parameter type-id='30c195a9' name='planner'/>
      <parameter type-id='eae103d1' name='id'/>
      <parameter type-id='d7c5b56b' name='error'/>
      <return type-id='068c8654'/>
    </function-decl>
    <function-decl name='crane_planner_create' mangled-name='crane_planner_create' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_planner_create'>
      <parameter type-id='2fcd545a' name='config'/>
      <parameter type-id='43be5d39' name='planner'/>
      <parameter type-id='d7c5b56b' name='error'/>
      <return type-id='068c8654'/>
    </function-decl>
    <function-decl name='crane_planner_destroy' mangled-name='crane_planner_destroy' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_planner_destroy'>
      <parameter type-id='30c195a9' name='planner'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='crane_planner_set_payload' mangled-name='crane_planner_set_payload' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_planner_set_payload'>
      <parameter type-id='30c195a9' name='planner'/>
      <parameter type-id='a0eb0f08' name='mass'/>
      <parameter type-id='a6370261' name='size'/>
      <parameter type-id='a0eb0f08' name='radius'/>
      <parameter type-id='d7c5b56b' name='error'/>
      <return type-id='068c8654'/>
    </function-decl>
    <function-decl name='crane_planner_set_air' mangled-name='crane_planner_set_air' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_planner_set_air'>
      <parameter type-id='30c195a9' name='planner'/>
      <parameter type-id='a0eb0f08' name='damping'/>
      <parameter type-id='a6370261' name='wind_force'/>
      <parameter type-id='d7c5b56b' name='error'/>
      <return type-id='068c8654'/>
    </function-decl>
    <function-decl name='crane_planner_measured_state' mangled-name='crane_planner_measured_state' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_planner_measured_state'>
      <parameter type-id='ed7f79ec' name='planner'/>
      <parameter type-id='5f291934' name='measurement'/>
      <parameter type-id='143e0762' name='state'/>
      <parameter type-id='d7c5b56b' name='error'/>
      <return type-id='068c8654'/>
    </function-decl>
    <function-decl name='crane_planner_trajectory' mangled-name='crane_planner_trajectory' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_planner_trajectory'>
      <parameter type-id='ed7f79ec' name='planner'/>
      <parameter type-id='9e75a9ce' name='trajectory'/>
      <parameter type-id='d7c5b56b' name='error'/>
      <return type-id='068c8654'/>
    </function-decl>
    <class-decl name='crane_planner' is-struct='yes' visibility='default' is-declaration-only='yes' id='60f7b081'/>
    <function-decl name='crane_planner_sample' mangled-name='crane_planner_sample' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_planner_sample'>
      <parameter type-id='ed7f79ec' name='planner'/>
      <parameter type-id='a0eb0f08' name='time'/>
      <parameter type-id='10e97361' name='sample'/>
      <parameter type-id='d7c5b56b' name='error'/>
      <return type-id='068c8654'/>
    </function-decl>
    <function-decl name='crane_trajectory_sample' mangled-name='crane_trajectory_sample' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_trajectory_sample'>
      <parameter type-id='4e0a5ff7' name='trajectory'/>
      <parameter type-id='a0eb0f08' name='time'/>
      <parameter type-id='10e97361' name='sample'/>
      <parameter type-id='d7c5b56b' name='error'/>
      <return type-id='068c8654'/>
    </function-decl>
    <function-decl name='crane_trajectory_sample_many' mangled-name='crane_trajectory_sample_many' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_trajectory_sample_many'>
      <parameter type-id='4e0a5ff7' name='trajectory'/>
      <parameter type-id='a6370261' name='times'/>
      <parameter type-id='8f92235e' name='count'/>
      <parameter type-id='10e97361' name='samples'/>
      <parameter type-id='8f92235e' name='stride'/>
      <parameter type-id='d7c5b56b' name='error'/>
      <return type-id='068c8654'/>
    </function-decl>
    <function-decl name='crane_trajectory_mean_command' mangled-name='crane_trajectory_mean_command' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_trajectory_mean_command'>
      <parameter type-id='4e0a5ff7' name='trajectory'/>
      <parameter type-id='a0eb0f08' name='from'/>
      <parameter type-id='a0eb0f08' name='to'/>
      <parameter type-id='1f955d83' name='command'/>
      <parameter type-id='d7c5b56b' name='error'/>
      <return type-id='068c8654'/>
    </function-decl>
    <function-decl name='crane_planner_plan' mangled-name='crane_planner_plan' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_planner_plan'>
      <parameter type-id='30c195a9' name='planner'/>
      <parameter type-id='31207d27' name='request'/>
      <parameter type-id='95223908' name='result'/>
      <parameter type-id='d7c5b56b' name='error'/>
      <return type-id='068c8654'/>
    </function-decl>
    <function-decl name='crane_planner_replan' mangled-name='crane_planner_replan' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_planner_replan'>
      <parameter type-id='30c195a9' name='planner'/>
      <parameter type-id='31207d27' name='request'/>
      <parameter type-id='95223908' name='result'/>
      <parameter type-id='d7c5b56b' name='error'/>
      <return type-id='068c8654'/>
    </function-decl>
    <function-decl name='crane_planner_begin' mangled-name='crane_planner_begin' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_planner_begin'>
      <parameter type-id='30c195a9' name='planner'/>
      <parameter type-id='31207d27' name='request'/>
      <parameter type-id='d7c5b56b' name='error'/>
      <return type-id='068c8654'/>
    </function-decl>
    <function-decl name='crane_planner_step' mangled-name='crane_planner_step' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_planner_step'>
      <parameter type-id='30c195a9' name='planner'/>
      <parameter type-id='a0eb0f08' name='time_limit'/>
      <parameter type-id='9c313c2d' name='iteration_limit'/>
      <parameter type-id='95223908' name='result'/>
      <parameter type-id='d7c5b56b' name='error'/>
      <return type-id='068c8654'/>
    </function-decl>
    <function-decl name='crane_planner_finish' mangled-name='crane_planner_finish' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_planner_finish'>
      <parameter type-id='30c195a9' name='planner'/>
      <parameter type-id='95223908' name='result'/>
      <parameter type-id='d7c5b56b' name='error'/>
      <return type-id='068c8654'/>
    </function-decl>
    <function-decl name='crane_planner_cancel' mangled-name='crane_planner_cancel' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_planner_cancel'>
      <parameter type-id='30c195a9' name='planner'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='crane_planner_best_so_far' mangled-name='crane_planner_best_so_far' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_planner_best_so_far'>
      <parameter type-id='ed7f79ec' name='planner'/>
      <parameter type-id='9e75a9ce' name='trajectory'/>
      <parameter type-id='d7c5b56b' name='error'/>
      <return type-id='068c8654'/>
    </function-decl>
    <function-decl name='crane_error_init' mangled-name='crane_error_init' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_error_init'>
      <parameter type-id='d7c5b56b' name='error'/>
      <parameter type-id='8f92235e' name='struct_size'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='crane_config_init' mangled-name='crane_config_init' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_config_init'>
      <parameter type-id='87178c59' name='config'/>
      <parameter type-id='8f92235e' name='struct_size'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='crane_obstacle_init' mangled-name='crane_obstacle_init' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_obstacle_init'>
      <parameter type-id='1e43eb40' name='obstacle'/>
      <parameter type-id='8f92235e' name='struct_size'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='crane_part_init' mangled-name='crane_part_init' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_part_init'>
      <parameter type-id='c6e95034' name='part'/>
      <parameter type-id='8f92235e' name='struct_size'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='crane_state_init' mangled-name='crane_state_init' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_state_init'>
      <parameter type-id='143e0762' name='state'/>
      <parameter type-id='8f92235e' name='struct_size'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='crane_measurement_init' mangled-name='crane_measurement_init' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_measurement_init'>
      <parameter type-id='a883a569' name='measurement'/>
      <parameter type-id='8f92235e' name='struct_size'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='crane_request_init' mangled-name='crane_request_init' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_request_init'>
      <parameter type-id='2636116a' name='request'/>
      <parameter type-id='8f92235e' name='struct_size'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='crane_result_init' mangled-name='crane_result_init' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_result_init'>
      <parameter type-id='95223908' name='result'/>
      <parameter type-id='8f92235e' name='struct_size'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='crane_sample_init' mangled-name='crane_sample_init' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_sample_init'>
      <parameter type-id='10e97361' name='sample'/>
      <parameter type-id='8f92235e' name='struct_size'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='crane_piece_init' mangled-name='crane_piece_init' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_piece_init'>
      <parameter type-id='7c2f9143' name='piece'/>
      <parameter type-id='8f92235e' name='struct_size'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='crane_drive_command_init' mangled-name='crane_drive_command_init' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_drive_command_init'>
      <parameter type-id='1f955d83' name='command'/>
      <parameter type-id='8f92235e' name='struct_size'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='crane_rules_init' mangled-name='crane_rules_init' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_rules_init'>
      <parameter type-id='4086e998' name='rules'/>
      <parameter type-id='8f92235e' name='struct_size'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='crane_driver_config_init' mangled-name='crane_driver_config_init' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_driver_config_init'>
      <parameter type-id='6cda0d02' name='config'/>
      <parameter type-id='8f92235e' name='struct_size'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='crane_reading_init' mangled-name='crane_reading_init' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_reading_init'>
      <parameter type-id='996a2d99' name='reading'/>
      <parameter type-id='8f92235e' name='struct_size'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='crane_output_init' mangled-name='crane_output_init' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_output_init'>
      <parameter type-id='bb9ed2c4' name='output'/>
      <parameter type-id='8f92235e' name='struct_size'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='crane_check_init' mangled-name='crane_check_init' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_check_init'>
      <parameter type-id='9e9296c5' name='check'/>
      <parameter type-id='8f92235e' name='struct_size'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <class-decl name='crane_trajectory' is-struct='yes' visibility='default' is-declaration-only='yes' id='8b1dded2'/>
    <function-decl name='crane_trajectory_create' mangled-name='crane_trajectory_create' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_trajectory_create'>
      <parameter type-id='2fcd545a' name='config'/>
      <parameter type-id='47728c6a' name='pieces'/>
      <parameter type-id='8f92235e' name='count'/>
      <parameter type-id='8f92235e' name='stride'/>
      <parameter type-id='9e75a9ce' name='trajectory'/>
      <parameter type-id='d7c5b56b' name='error'/>
      <return type-id='068c8654'/>
    </function-decl>
    <function-decl name='crane_trajectory_release' mangled-name='crane_trajectory_release' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_trajectory_release'>
      <parameter type-id='51e08790' name='trajectory'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='crane_trajectory_duration' mangled-name='crane_trajectory_duration' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_trajectory_duration'>
      <parameter type-id='4e0a5ff7' name='trajectory'/>
      <return type-id='a0eb0f08'/>
    </function-decl>
    <function-decl name='crane_trajectory_pieces' mangled-name='crane_trajectory_pieces' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_trajectory_pieces'>
      <parameter type-id='4e0a5ff7' name='trajectory'/>
      <parameter type-id='7c2f9143' name='pieces'/>
      <parameter type-id='8f92235e' name='capacity'/>
      <parameter type-id='8f92235e' name='stride'/>
      <parameter type-id='90421557' name='count'/>
      <parameter type-id='d7c5b56b' name='error'/>
      <return type-id='068c8654'/>
    </function-decl>
    <function-decl name='crane_planner_tree_edges' mangled-name='crane_planner_tree_edges' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_planner_tree_edges'>
      <parameter type-id='ed7f79ec' name='planner'/>
      <parameter type-id='7c2f9143' name='edges'/>
      <parameter type-id='8f92235e' name='capacity'/>
      <parameter type-id='8f92235e' name='stride'/>
      <parameter type-id='90421557' name='count'/>
      <parameter type-id='d7c5b56b' name='error'/>
      <return type-id='068c8654'/>
    </function-decl>
    <function-decl name='crane_planner_save_tree' mangled-name='crane_planner_save_tree' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_planner_save_tree'>
      <parameter type-id='ed7f79ec' name='planner'/>
      <parameter type-id='eaa32e2f' name='buffer'/>
      <parameter type-id='9c313c2d' name='capacity'/>
      <parameter type-id='5d6479ae' name='size'/>
      <parameter type-id='d7c5b56b' name='error'/>
      <return type-id='068c8654'/>
    </function-decl>
    <function-decl name='crane_planner_load_tree' mangled-name='crane_planner_load_tree' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='crane_planner_load_tree'>
      <parameter type-id='30c195a9' name='planner'/>
      <parameter type-id='eaa32e2f' name='buffer'/>
      <parameter type-id='9c313c2d' name='size'/>
      <parameter type-id='d7c5b56b' name='error'/>
      <return type-id='068c8654'/>
    </function-decl>
  </abi-instr>
</abi-corpus>
