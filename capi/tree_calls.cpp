// Listing, saving and loading the tree.
#include "planner/tree_archive.hpp"
#include "planner_handle.hpp"

using namespace crane_abi;
using namespace crane_core;

crane_status crane_planner_tree_edges(const crane_planner *planner, crane_piece *edges,
                                      uint32_t capacity, uint32_t stride, uint32_t *count,
                                      crane_error *error) {
  return guarded(error, [&] {
    const Tree &tree = required(planner, "planner").core.tree().tree();
    std::vector<Piece> pieces;
    for (NodeId id = 0; id < tree.size(); ++id) {
      if (tree[id].parent != kNoNode) pieces.push_back(tree.edge_into(id));
    }
    write_pieces(pieces, planner->site.frame, edges, capacity, stride, count);
  });
}

crane_status crane_planner_save_tree(const crane_planner *planner, void *buffer, uint64_t capacity,
                                     uint64_t *size, crane_error *error) {
  return guarded(error, [&] {
    const std::vector<unsigned char> bytes = saved_tree(required(planner, "planner").core);
    required(size, "size") = bytes.size();
    if (buffer == nullptr) return;
    if (capacity < bytes.size()) {
      throw Refusal(Cause::kSmallBuffer, "capacity is ", capacity, "; it must be at least ", *size);
    }
    std::copy(bytes.begin(), bytes.end(), static_cast<unsigned char *>(buffer));
  });
}

crane_status crane_planner_load_tree(crane_planner *planner, const void *buffer, uint64_t size,
                                     crane_error *error) {
  return guarded(error, [&] {
    required(planner, "planner");
    const auto *bytes = static_cast<const unsigned char *>(buffer);
    if (size > 0) required(bytes, "buffer");
    load_tree(planner->core, {bytes, static_cast<size_t>(size)});
  });
}
