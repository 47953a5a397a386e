#include "simulate/driven/job_stream.hpp"

#include <span>
#include <stdexcept>
#include <string_view>
#include <type_traits>

namespace crane_demos::driven {
namespace {

constexpr std::array<std::size_t, 4> kLayout{sizeof(Conditions), sizeof(Frame),
                                             sizeof(crane_obstacle), sizeof(Outcome)};

template <typename Value>
void put_bytes(std::span<const Value> values, std::FILE *stream) {
  static_assert(std::is_trivially_copyable_v<Value>);
  if (!values.empty() &&
      std::fwrite(values.data(), sizeof(Value), values.size(), stream) != values.size()) {
    throw std::runtime_error("cannot write the game rig's temporary file");
  }
}

template <typename Value>
void get_bytes(std::span<Value> values, std::FILE *stream) {
  if (!values.empty() &&
      std::fread(values.data(), sizeof(Value), values.size(), stream) != values.size()) {
    throw std::runtime_error("the game rig's data ends early");
  }
}

template <typename Value>
void put(const Value &value, std::FILE *stream) {
  put_bytes<Value>({&value, 1}, stream);
}

template <typename Value>
Value get(std::FILE *stream) {
  Value value{};
  get_bytes<Value>({&value, 1}, stream);
  return value;
}

template <typename Value>
void put_list(const Value *values, std::size_t count, std::FILE *stream) {
  put(values != nullptr ? count : 0, stream);
  if (values != nullptr) put_bytes<Value>({values, count}, stream);
}

template <typename List>
void put_list(const List &list, std::FILE *stream) {
  put_list(list.data(), list.size(), stream);
}

template <typename List>
void get_list(List &list, std::FILE *stream) {
  list.resize(get<std::size_t>(stream));
  get_bytes<typename List::value_type>(list, stream);
}

void put_obstacle(const crane_obstacle &obstacle, std::FILE *stream) {
  const auto cells = [&](uint32_t shape, std::size_t layers) {
    return obstacle.shape == shape ? layers * obstacle.grid[0] * obstacle.grid[1] : 0;
  };
  put(obstacle, stream);
  put_list(obstacle.vertices, std::size_t{3} * obstacle.vertex_count, stream);
  put_list(obstacle.triangles, std::size_t{3} * obstacle.triangle_count, stream);
  put_list(obstacle.heights, cells(CRANE_SHAPE_HEIGHT_FIELD, 1), stream);
  put_list(obstacle.voxels, cells(CRANE_SHAPE_VOXELS, obstacle.grid[2]), stream);
}

// A new value that lasts as long as the job.
template <typename Value>
Value &kept_in(Job &job) {
  const auto value = std::make_shared<Value>();
  job.storage.push_back(value);
  return *value;
}

crane_obstacle get_obstacle(Job &job, std::FILE *stream) {
  auto obstacle = get<crane_obstacle>(stream);
  auto &arrays = kept_in<crane::ObstacleArrays>(job);
  get_list(arrays.vertices, stream);
  get_list(arrays.triangles, stream);
  get_list(arrays.heights, stream);
  get_list(arrays.voxels, stream);
  arrays.attach_to(obstacle);
  return obstacle;
}

void put_chart_and_parts(const crane_config &config, std::FILE *stream) {
  put_list(config.load_chart, std::size_t{2} * config.load_chart_rows, stream);
  put_list(config.parts, config.part_count, stream);
  for (const crane_part &part : std::span(config.parts, config.part_count)) {
    put_list(std::string_view(part.name != nullptr ? part.name : ""), stream);
    put_obstacle(*part.shape, stream);
  }
}

void get_chart_and_parts(Job &job, std::FILE *stream) {
  auto &chart = kept_in<std::vector<double>>(job);
  auto &parts = kept_in<std::vector<crane_part>>(job);
  get_list(chart, stream);
  get_list(parts, stream);
  for (crane_part &part : parts) {
    auto &name = kept_in<std::string>(job);
    get_list(name, stream);
    part.name = name.c_str();
    part.shape = &(kept_in<crane_obstacle>(job) = get_obstacle(job, stream));
  }
  job.conditions.config.load_chart = chart.data();
  job.conditions.config.parts = parts.data();
}

}  // namespace

void write_job(const Job &job, std::FILE *stream) {
  put(kLayout, stream);
  put(job.conditions, stream);
  put_chart_and_parts(job.conditions.config, stream);
  put(job.legs.size(), stream);
  for (const std::vector<crane_piece> &leg : job.legs) put_list(leg, stream);
  put_list(job.arrivals, stream);
  for (const crane_obstacle &obstacle : job.obstacles) put_obstacle(obstacle, stream);
}

Job read_job(std::FILE *stream) {
  if (get<std::remove_const_t<decltype(kLayout)>>(stream) != kLayout) {
    throw std::runtime_error("this program only serves the crane-planner that it was built with");
  }
  Job job;
  job.conditions = get<Conditions>(stream);
  get_chart_and_parts(job, stream);
  job.legs.resize(get<std::size_t>(stream));
  for (std::vector<crane_piece> &leg : job.legs) get_list(leg, stream);
  get_list(job.arrivals, stream);
  while (job.obstacles.size() < job.arrivals.size()) {
    job.obstacles.push_back(get_obstacle(job, stream));
  }
  return job;
}

void write_record(const Record &record, std::FILE *stream) {
  put(record.outcome, stream);
  put_list(record.frames, stream);
  put_list(record.events, stream);
  put_list(record.message, stream);
}

Record read_record(std::FILE *stream) {
  Record record;
  record.outcome = get<Outcome>(stream);
  get_list(record.frames, stream);
  get_list(record.events, stream);
  get_list(record.message, stream);
  return record;
}

}  // namespace crane_demos::driven
