#include "agents/strategies/market/closure.hpp"

#include <boost/graph/boykov_kolmogorov_max_flow.hpp>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <numeric>

namespace almanac::market {
namespace {

using FlowGraph = boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, boost::no_property,
                                                     boost::no_property, std::uint32_t, std::uint32_t>;
using FlowEdge = FlowGraph::edge_descriptor;

struct Arc {
  std::uint32_t from;
  std::uint32_t to;
  Utility capacity;
};

}  // namespace

// A minimum cut: gains flow from the source along needs, and drain into the losses. What can still reach the sink
// is not worth choosing.
std::vector<bool> best_closed_set(const std::vector<Utility>& gains, const std::vector<Need>& needs,
                                  const std::vector<SoftNeed>& soft_needs) {
  const auto source = static_cast<std::uint32_t>(gains.size());
  const std::uint32_t sink = source + 1;
  std::vector<Arc> arcs;
  arcs.reserve(gains.size() + needs.size());
  for (std::uint32_t member = 0; member < source; ++member) {
    if (gains[member] > 0) arcs.push_back({source, member, gains[member]});
    if (gains[member] < 0) arcs.push_back({member, sink, -gains[member]});
  }
  for (const auto& [member, needed] : needs) arcs.push_back({member, needed, INT64_MAX / 2});
  for (const SoftNeed& need : soft_needs) arcs.push_back({need.members.first, need.members.second, need.penalty});

  // The graph wants its edges in order of their origin, each with its reverse.
  std::vector<std::uint32_t> next_edge(sink + 2);
  for (const Arc& arc : arcs) {
    ++next_edge[arc.from + 1];
    ++next_edge[arc.to + 1];
  }
  std::partial_sum(next_edge.begin(), next_edge.end(), next_edge.begin());
  std::vector<Need> edges(2 * arcs.size());
  std::vector<FlowEdge> reverses(edges.size());
  std::vector<Utility> capacities(edges.size());
  for (const Arc& arc : arcs) {
    const std::uint32_t forth = next_edge[arc.from]++;
    const std::uint32_t back = next_edge[arc.to]++;
    edges[forth] = {arc.from, arc.to};
    edges[back] = {arc.to, arc.from};
    reverses[forth] = FlowEdge(arc.to, back);
    reverses[back] = FlowEdge(arc.from, forth);
    capacities[forth] = arc.capacity;
  }
  FlowGraph graph(boost::edges_are_sorted, edges.begin(), edges.end(), sink + 1,
                  static_cast<std::uint32_t>(edges.size()));
  std::vector<Utility> residuals(edges.size());
  std::vector<boost::default_color_type> colours(sink + 1);
  const auto by_edge = [&](auto& values) {
    return boost::make_iterator_property_map(values.begin(), get(boost::edge_index, graph));
  };
  const auto vertex_index = get(boost::vertex_index, graph);
  boost::boykov_kolmogorov_max_flow(graph, by_edge(capacities), by_edge(residuals), by_edge(reverses),
                                    boost::make_iterator_property_map(colours.begin(), vertex_index), vertex_index,
                                    source, sink);

  // The algorithm's colours need not cover all that reaches the sink, so the residual graph is searched.
  std::vector<bool> chosen(sink + 1, true);
  chosen[sink] = false;
  for (std::vector<std::uint32_t> open{sink}; !open.empty();) {
    const std::uint32_t vertex = open.back();
    open.pop_back();
    for (std::uint32_t edge = vertex == 0 ? 0 : next_edge[vertex - 1]; edge < next_edge[vertex]; ++edge) {
      if (!chosen[edges[edge].second] || residuals[reverses[edge].idx] == 0) continue;
      chosen[edges[edge].second] = false;
      open.push_back(edges[edge].second);
    }
  }
  chosen.resize(source);
  return chosen;
}

}  // namespace almanac::market
