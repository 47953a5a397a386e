// A damaged tree is refused, or leads to no wrong plan. The input lists edits to a real saved tree,
// whose checksum is then mended, since random bytes would never get past it.
#include "fuzz_target.hpp"
#include "lab_cranes.hpp"

using crane_fuzz::Choices;
using crane_fuzz::require;

namespace {

using Words = std::vector<uint64_t>;

constexpr std::size_t kNodeWords = 14;

crane_config config_for(uint32_t type, uint32_t method) {
  crane_config config = lab_config_of_type(type);
  config.method = method;
  config.max_tree_bytes = 256 << 10;
  return config;
}

// Without its checksum.
Words real_tree(uint32_t type) {
  crane::Planner planner = crane_lab::walled_planner(config_for(type, CRANE_METHOD_TREE));
  crane_request request = request_for(&kStart, &kTarget);
  request.iteration_limit = 60;
  planner.plan(request);
  const std::vector<char> bytes = planner.save_tree();
  Words words(bytes.size() / 8 - 1);
  for (std::size_t i = 0; i < 8 * words.size(); ++i) {
    words[i / 8] |= uint64_t{static_cast<uint8_t>(bytes[i])} << (i % 8 * 8);
  }
  return words;
}

void edit(Words &words, uint32_t type, Choices &choices) {
  const std::size_t count_word = type == CRANE_TYPE_GANTRY ? 26 : 29;
  const std::size_t first_node_word = count_word + 3;
  const std::size_t nodes = (words.size() - first_node_word) / kNodeWords;
  uint64_t &word = words[choices.below(words.size())];
  switch (choices.below(5)) {
    case 0:
      word = std::bit_cast<uint64_t>(choices.odd(std::bit_cast<double>(word)));
      break;
    case 1:
      word = choices.rarely() ? UINT32_MAX : choices.below(nodes + 2);
      break;
    case 2:
      word = words[choices.below(words.size())];
      break;
    case 3:
      words[count_word + choices.below(3)] = choices.below(nodes + 1);
      break;
    default:
      words[count_word] = choices.below(nodes + 8);
      words.resize(first_node_word + kNodeWords * words[count_word]);
  }
}

std::vector<uint8_t> sealed(const Words &words) {
  std::vector<uint8_t> bytes;
  uint64_t hash = 0xcbf29ce484222325U;
  const auto append = [&](uint64_t word) {
    for (int i = 0; i < 8; ++i) {
      hash = (hash ^ bytes.emplace_back(word >> (8 * i))) * 0x100000001b3U;
    }
  };
  std::ranges::for_each(words, append);
  append(hash);
  return bytes;
}

bool loads(crane::Planner &planner, std::span<const uint8_t> bytes) {
  const crane_status status =
      crane_planner_load_tree(planner.get(), bytes.data(), bytes.size(), nullptr);
  require(status == CRANE_OK || status == CRANE_BAD_DATA, crane_status_name(status));
  return status == CRANE_OK;
}

}  // namespace

int LLVMFuzzerTestOneInput(const uint8_t *data, std::size_t size) {
  static const std::array<Words, 3> trees = {
      real_tree(CRANE_TYPE_GANTRY), real_tree(CRANE_TYPE_TOWER), real_tree(CRANE_TYPE_BOOM)};
  Choices choices(data, size);
  const uint32_t type = choices.below(trees.size());
  const Words &real = trees[type];
  const crane_config config = config_for(type, choices.below(2));
  crane::Planner planner = crane_lab::walled_planner(config);
  loads(planner, {data, size});

  const crane_state *target = choices.below(2) == 0 ? &kTarget : &kOtherTarget;
  crane_request request = request_for(&kStart, target);
  request.iteration_limit = 1 + choices.below(24);
  Words words = real;
  while (!choices.empty()) edit(words, type, choices);
  if (!loads(planner, sealed(words))) {
    require(words != real, "an undamaged tree loads");
    return 0;
  }

  std::ignore = planner.tree_edges();
  const crane::Outcome outcome = planner.try_replan(request);
  require(outcome.ok() || outcome.status == CRANE_NO_PLAN, outcome.message);
  if (!outcome.ok()) return 0;
  const std::string fault = crane_lab::fault_of_answer(planner, kStart, *target, config);
  require(fault.empty(), fault);
  return 0;
}
