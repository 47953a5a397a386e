# Compiled with the target that links it, and so against that target's Bullet. Nothing is looked for
# here, so a project that does not link it needs no Bullet.
add_library(crane_bullet INTERFACE)
add_library(crane::bullet ALIAS crane_bullet)
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
target_sources(crane_bullet INTERFACE "$<BUILD_INTERFACE:${sources}>")
target_compile_features(crane_bullet INTERFACE cxx_std_20)
