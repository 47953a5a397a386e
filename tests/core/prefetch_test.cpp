// Tasks that other threads run ahead.
#include "planner/prefetch.hpp"

#include <gtest/gtest.h>

#include <deque>
#include <stdexcept>

namespace crane_core {
namespace {

Task<> count_to(int pauses, std::atomic<int> &count, bool fails = false) {
  while (count < pauses) {
    ++count;
    co_await kPause;
  }
  if (fails) throw std::runtime_error("failed");
}

int pauses_of(Task<> task) {
  int pauses = 0;
  while (task.step()) ++pauses;
  return pauses;
}

TEST(Prefetch, PausesAsOftenAsItsTaskOnAnyNumberOfThreads) {
  constexpr int kTasks = 40;
  for (const unsigned threads : {1, 2, 4}) {
    ThreadPool pool(threads);
    std::array<std::atomic<int>, kTasks> counts{};
    std::deque<Prefetch> tasks;
    for (int i = 0; i < kTasks; ++i) tasks.emplace_back(&pool, count_to(i, counts[i]));
    for (int i = 0; i < kTasks; ++i, tasks.pop_front())
      EXPECT_EQ(pauses_of(tasks.front().join()), i);
  }
}

TEST(Prefetch, ThrowsWhereItsTaskWouldHave) {
  ThreadPool pool(2);
  std::atomic<int> count = 0;
  Prefetch task(&pool, count_to(3, count, true));
  while (count < 3) std::this_thread::yield();
  Task<> joined = task.join();
  for (int pause = 0; pause < 3; ++pause) EXPECT_TRUE(joined.step());
  EXPECT_THROW(joined.step(), std::runtime_error);
}

TEST(Prefetch, StopsItsWorkerWhenItIsDropped) {
  ThreadPool pool(2);
  for (int round = 0; round < 2; ++round) {
    std::atomic<int> count = 0;
    {
      const Prefetch endless(&pool, count_to(INT32_MAX, count));
      while (count == 0) std::this_thread::yield();
    }
    const int at_the_end = count;
    std::this_thread::yield();
    EXPECT_EQ(count, at_the_end);
    EXPECT_LT(count, INT32_MAX);
  }
}

}  // namespace
}  // namespace crane_core
