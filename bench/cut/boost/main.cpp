// Times Boost Graph's maximum-flow solvers on a DIMACS network read from
// standard input, and prints "method flow seconds" for each.
//
// Boost is given every advantage we know of: a compressed sparse row graph with
// 32-bit indices, built before the clock starts, and the best of several runs.
#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <vector>

#include <boost/graph/boykov_kolmogorov_max_flow.hpp>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/push_relabel_max_flow.hpp>

using Graph = boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, boost::no_property,
                                                 boost::no_property, uint32_t, uint32_t>;
using Edge = boost::graph_traits<Graph>::edge_descriptor;

struct Arc {
  uint32_t from, to;
  long long capacity;
};

template <class Solve> void report(const char* method, int runs, Solve solve) {
  double best = 1e300;
  long long flow = 0;
  for (int run = 0; run < runs; run++) {
    std::clock_t start = std::clock();
    flow = solve();
    best = std::min(best, double(std::clock() - start) / CLOCKS_PER_SEC);
  }
  std::printf("%s %lld %.6f\n", method, flow, best);
}

int main(int argc, char** argv) {
  uint32_t nodes, count, source, sink;
  if (argc != 2 || std::scanf(" p max %u %u n %u s n %u t", &nodes, &count, &source, &sink) != 4) {
    std::fprintf(stderr, "usage: boost RUNS < network.dimacs\n");
    return 2;
  }
  std::vector<Arc> arcs(count);
  std::vector<uint32_t> next(nodes + 2);  // where each node's next edge goes
  for (Arc& a : arcs) {
    if (std::scanf(" a %u %u %lld", &a.from, &a.to, &a.capacity) != 3) {
      std::fprintf(stderr, "the arcs end early\n");
      return 1;
    }
    next[a.from--]++;
    next[a.to--]++;
  }
  for (uint32_t u = 0; u < nodes; u++) next[u + 1] += next[u];

  std::vector<std::pair<uint32_t, uint32_t>> ends(2 * count);
  std::vector<long long> capacities(2 * count), residuals(2 * count);
  std::vector<Edge> reverses(2 * count);
  for (const Arc& a : arcs) {
    uint32_t along = next[a.from]++, against = next[a.to]++;
    ends[along] = {a.from, a.to};
    ends[against] = {a.to, a.from};
    capacities[along] = a.capacity;
    reverses[along] = Edge(a.to, against);
    reverses[against] = Edge(a.from, along);
  }
  Graph g(boost::edges_are_sorted, ends.begin(), ends.end(), nodes);

  auto edge = get(boost::edge_index, g);
  auto vertex = get(boost::vertex_index, g);
  auto capacity = boost::make_iterator_property_map(capacities.begin(), edge);
  auto residual = boost::make_iterator_property_map(residuals.begin(), edge);
  auto reverse = boost::make_iterator_property_map(reverses.begin(), edge);
  int runs = std::atoi(argv[1]);

  // Only push-relabel's first phase is timed: that gives the cut, and the
  // second only turns the preflow into a flow.
  report("push-relabel", runs, [&] {
    return boost::detail::push_relabel<Graph, decltype(capacity), decltype(residual), decltype(reverse),
                                       decltype(vertex), long long>(g, capacity, residual, reverse, source - 1,
                                                                    sink - 1, vertex)
        .maximum_preflow();
  });
  report("Boykov-Kolmogorov", runs, [&] {
    return boost::boykov_kolmogorov_max_flow(g, capacity, residual, reverse, vertex, source - 1, sink - 1);
  });
}
