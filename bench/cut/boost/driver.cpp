// Times Boost Graph's maximum-flow solvers on a DIMACS network read from
// standard input. For each it prints a quoted name, the flow, and the
// nanoseconds spent building the graph and solving.
//
// Each runs on an adjacency list, as in Boost's documentation, and on the
// fastest graph we know how to give it: compressed sparse rows with 32-bit
// indices, built by a counting sort. Memory is reused between runs, and the
// best run counts.
#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <vector>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/boykov_kolmogorov_max_flow.hpp>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/push_relabel_max_flow.hpp>

struct Arc {
  uint32_t from, to;
  long long capacity;
};

struct Problem {
  uint32_t nodes, source, sink;
  std::vector<Arc> arcs;
};

template <class Graph, class Amounts, class Reverses>
long long flow(bool pushRelabel, const Problem& p, Graph& g, Amounts capacity, Amounts residual, Reverses reverse) {
  auto vertex = get(boost::vertex_index, g);
  if (!pushRelabel) return boost::boykov_kolmogorov_max_flow(g, capacity, residual, reverse, vertex, p.source, p.sink);
  // The first phase gives the cut; the second would only turn the preflow into a flow.
  return boost::detail::push_relabel<Graph, Amounts, Amounts, Reverses, decltype(vertex), long long>(
             g, capacity, residual, reverse, p.source, p.sink, vertex)
      .maximum_preflow();
}

// In both graphs each arc becomes an edge and its reverse, as the solvers require.
struct List {
  static constexpr const char* name = "adjacency list";
  struct Edge {
    long long capacity, residual;
    boost::adjacency_list_traits<boost::vecS, boost::vecS, boost::directedS>::edge_descriptor reverse;
  };
  boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, boost::no_property, Edge> graph;

  explicit List(const Problem& p) : graph(p.nodes) {
    for (const Arc& a : p.arcs) {
      auto along = add_edge(a.from, a.to, graph).first, against = add_edge(a.to, a.from, graph).first;
      graph[along] = {a.capacity, 0, against};
      graph[against] = {0, 0, along};
    }
  }

  long long solve(bool pushRelabel, const Problem& p) {
    return flow(pushRelabel, p, graph, get(&Edge::capacity, graph), get(&Edge::residual, graph),
                get(&Edge::reverse, graph));
  }
};

struct Rows {
  static constexpr const char* name = "compressed rows";
  using Graph = boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, boost::no_property,
                                                   boost::no_property, uint32_t, uint32_t>;
  std::vector<long long> capacities, residuals;
  std::vector<Graph::edge_descriptor> reverses;
  Graph graph;

  explicit Rows(const Problem& p)
      : capacities(2 * p.arcs.size()), residuals(capacities.size()), reverses(capacities.size()), graph(link(p)) {}

  Graph link(const Problem& p) {
    std::vector<uint32_t> next(p.nodes + 1);  // where each node's next edge goes
    for (const Arc& a : p.arcs) {
      next[a.from + 1]++;
      next[a.to + 1]++;
    }
    for (uint32_t u = 0; u < p.nodes; u++) next[u + 1] += next[u];
    std::vector<std::pair<uint32_t, uint32_t>> ends(capacities.size());
    for (const Arc& a : p.arcs) {
      uint32_t along = next[a.from]++, against = next[a.to]++;
      ends[along] = {a.from, a.to};
      ends[against] = {a.to, a.from};
      capacities[along] = a.capacity;
      reverses[along] = {a.to, against};
      reverses[against] = {a.from, along};
    }
    return Graph(boost::edges_are_sorted, ends.begin(), ends.end(), p.nodes, ends.size());
  }

  long long solve(bool pushRelabel, const Problem& p) {
    auto byEdge = [&](auto& list) {
      return boost::make_iterator_property_map(list.begin(), get(boost::edge_index, graph));
    };
    return flow(pushRelabel, p, graph, byEdge(capacities), byEdge(residuals), byEdge(reverses));
  }
};

long long now() { return std::chrono::nanoseconds(std::chrono::steady_clock::now().time_since_epoch()).count(); }

template <class Network> void report(const Problem& p, int runs) {
  for (bool pushRelabel : {true, false}) {
    long long building = INT64_MAX, solving = INT64_MAX, value = 0;
    for (int run = 0; run < runs; run++) {
      long long start = now();
      Network network(p);
      long long built = now();
      value = network.solve(pushRelabel, p);
      solving = std::min(solving, now() - built);
      building = std::min(building, built - start);
    }
    std::printf("\"%s, %s\" %lld %lld %lld\n", pushRelabel ? "push-relabel" : "Boykov-Kolmogorov", Network::name, value,
                building, solving);
  }
}

int main(int argc, char** argv) {
#ifdef __GLIBC__
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, -1);
#endif
  Problem p;
  uint32_t arcs;
  if (argc != 2 || std::scanf(" p max %u %u n %u s n %u t", &p.nodes, &arcs, &p.source, &p.sink) != 4) {
    std::fprintf(stderr, "usage: driver RUNS < network.dimacs\n");
    return 2;
  }
  p.source--, p.sink--;
  p.arcs.resize(arcs);
  for (Arc& a : p.arcs) {
    if (std::scanf(" a %u %u %lld", &a.from, &a.to, &a.capacity) != 3) {
      std::fprintf(stderr, "the arcs end early\n");
      return 1;
    }
    a.from--, a.to--;
  }
  report<Rows>(p, std::atoi(argv[1]));
  report<List>(p, std::atoi(argv[1]));
}
