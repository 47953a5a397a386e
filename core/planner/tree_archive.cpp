#include "planner/tree_archive.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <string_view>

#include "planner/refusal.hpp"

namespace crane_core {
namespace {

using Bytes = std::span<const unsigned char>;

constexpr std::string_view kMagic = "CRANTREE";
constexpr uint64_t kVersion = 1;
constexpr size_t kWord = 8;
// Besides the crane's figures: magic, version, node count, root, goal and checksum.
constexpr size_t kFrameWords = 6;
constexpr size_t kNodeWords = 14;

// FNV-1a.
uint64_t checksum_of(Bytes bytes) {
  uint64_t hash = 0xcbf29ce484222325U;
  for (const unsigned char byte : bytes) hash = (hash ^ byte) * 0x100000001b3U;
  return hash;
}

// Platforms may round a tangent differently.
bool is_same_figure(double a, double b) {
  return a == b || std::abs(a - b) <= 1e-9 * std::min(std::abs(a), std::abs(b));
}

class Reader {
 public:
  explicit Reader(Bytes bytes) : rest_(bytes) {}

  uint64_t word() {
    uint64_t value = 0;
    for (size_t i = 0; i < kWord; ++i) value |= uint64_t{rest_[i]} << (8 * i);
    rest_ = rest_.subspan(kWord);
    return value;
  }
  double number() { return std::bit_cast<double>(word()); }

 private:
  Bytes rest_;
};

void require(bool condition, const char *problem) {
  if (!condition) throw Refusal(Cause::kBadData, "the saved tree ", problem);
}

NodeId node_id(uint64_t word, size_t count) {
  require(word < count || word == kNoNode, "is damaged: it refers to a node that it lacks");
  return static_cast<NodeId>(word);
}

Node read_node(Reader &reader, const Machine &machine, size_t count) {
  constexpr double kLargest = 1e12;  // as for any number that the ABI takes
  Node node;
  for (Vec3 &order : node.state.orders) {
    for (double &value : order) value = reader.number();
    require((order.array().abs() <= kLargest).all(), "is damaged: a state is out of range");
  }
  // A little past the limit of a taut rope. The tree may have grown in still air, or in this.
  const double gravity = machine.ratings().gravity;
  const double lift = (machine.motion_pull(node.state) + machine.rest_pull()).z();
  require(std::max(gravity + node.state.acceleration().z(), lift) > 0.005 * gravity,
          "is damaged: a state has a slack rope");
  // On a slewing crane's axis, or beyond its boom, no position of the drives fits.
  require(!machine.data_sheet().slews() || machine.travel_coordinates(node.state).allFinite(),
          "is damaged: a state is out of reach");
  node.edge.duration = reader.number();
  node.parent = node_id(reader.word(), count);
  constexpr double kShortestEdge = 1e-30;  // s; its seventh power is still a normal double
  require(node.parent == kNoNode ||
              (node.edge.duration > kShortestEdge && node.edge.duration <= kLargest),
          "is damaged: an edge's duration is out of range");
  return node;
}

bool has_cycle(std::span<const Node> nodes) {
  std::vector<NodeId> walked_from(nodes.size(), kNoNode);
  for (NodeId first = 0; first < nodes.size(); ++first) {
    NodeId id = first;
    for (; id != kNoNode && walked_from[id] == kNoNode; id = nodes[id].parent) {
      walked_from[id] = first;
    }
    if (id != kNoNode && walked_from[id] == first) return true;
  }
  return false;
}

}  // namespace

std::vector<unsigned char> saved_tree(const Planner &planner) {
  const Tree &tree = planner.tree().tree();
  const std::vector<double> figures = planner.machine()->figures();
  std::vector<unsigned char> bytes(kMagic.begin(), kMagic.end());
  bytes.reserve(kWord * (kFrameWords + figures.size() + kNodeWords * tree.size()));
  const auto add_word = [&](uint64_t word) {
    for (size_t i = 0; i < kWord; ++i) bytes.push_back(static_cast<unsigned char>(word >> (8 * i)));
  };
  const auto add_number = [&](double number) { add_word(std::bit_cast<uint64_t>(number)); };

  add_word(kVersion);
  for (const double figure : figures) add_number(figure);
  add_word(tree.size());
  add_word(tree.root());
  add_word(planner.tree().goal());
  for (NodeId id = 0; id < tree.size(); ++id) {
    const Node &node = tree[id];
    for (const Vec3 &order : node.state.orders)
      std::for_each(order.begin(), order.end(), add_number);
    add_number(node.parent == kNoNode ? 0 : node.edge.duration);
    add_word(node.parent);
  }
  add_word(checksum_of(bytes));
  return bytes;
}

void load_tree(Planner &planner, Bytes bytes) {
  require(bytes.size() >= 3 * kWord, "is cut short");
  require(std::equal(kMagic.begin(), kMagic.end(), bytes.begin()),
          "is not one: it does not begin with CRANTREE");
  Reader reader(bytes.subspan(kWord));
  if (const uint64_t version = reader.word(); version != kVersion) {
    throw Refusal(Cause::kBadData, "the saved tree has format version ", version,
                  ", but this library reads version ", kVersion);
  }
  const std::vector<double> figures = planner.machine()->figures();
  const size_t fixed_bytes = kWord * (kFrameWords + figures.size());
  require(Reader(bytes.last(kWord)).word() == checksum_of(bytes.first(bytes.size() - kWord)),
          "is damaged or cut short: its checksum does not match");
  // Another type of crane may have fewer figures.
  require(bytes.size() >= fixed_bytes, "was made for another crane");
  for (const double figure : figures) {
    require(is_same_figure(reader.number(), figure), "was made for another crane");
  }
  const uint64_t count = reader.word();
  const size_t node_bytes = bytes.size() - fixed_bytes;
  require(count <= node_bytes && count * kWord * kNodeWords == node_bytes,
          "is damaged: its size does not match its node count");
  require(count <= planner.tree().tree().capacity(), "needs a larger max_tree_bytes");

  const NodeId root = node_id(reader.word(), count);
  const NodeId goal = node_id(reader.word(), count);
  std::vector<Node> nodes;
  nodes.reserve(count);
  while (nodes.size() < count) nodes.push_back(read_node(reader, *planner.machine(), count));
  require(count == 0 || (root != kNoNode && goal != kNoNode && root != goal && !has_cycle(nodes)),
          "is damaged: its nodes do not form a tree");
  planner.adopt_tree(nodes, root, goal);
}

}  // namespace crane_core
