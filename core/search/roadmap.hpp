// A lazy visibility graph over places that routes have passed. Its shortest path can take the best
// section of each.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "search/route.hpp"

namespace crane_core {

class Roadmap {
 public:
  // Keeps a reference to the problem.
  Roadmap(const Problem &problem, const Vec3 &from, const Vec3 &to);

  // These two abandon a search under way. Once the map is full, it starts over from its best route.
  void add(const Route &route);
  // Free places around the best route, and anywhere else that could shorten it.
  void scatter(int count, Random &random);

  // A few more line checks of a search for a shorter route. False once that search has ended.
  bool step();
  // The search's result, once.
  std::optional<Route> take_shorter();

 private:
  enum class Visibility : uint8_t { kUnknown, kFree, kBlocked };
  struct Place {
    Vec3 position;
    double to_go;
    double reached = kInfinity;  // through `parent`, whose line may still be unchecked
    int parent = -1;
    bool is_settled = false;
  };

  Visibility &visibility(int a, int b);
  int place_of(const Vec3 &position);
  void make_room(size_t count);
  void offer_parent(int place, int parent);
  void settle(int place);
  void begin_search();

  const Problem &problem_;
  RouteShaper shaper_;
  std::vector<Place> places_;  // the two ends come first
  std::vector<Visibility> lines_;
  Route best_;
  double best_length_ = kInfinity;
  bool is_searching_ = false;
  bool has_shorter_ = false;
};

}  // namespace crane_core
