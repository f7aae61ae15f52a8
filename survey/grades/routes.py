"""The loops, connecting routes and spurs of a network of lines."""

import heapq
from collections import defaultdict
from collections.abc import Collection, Mapping
from itertools import pairwise

Route = tuple[str, ...]
Graph = dict[str, dict[str, float]]
_KNOWN = "\0known"  # joined to every known point, so that a route between two of them is a loop too


def named(route: Route) -> str:
    """A route as it is printed, A–B–C, with the middle of a long one left out."""
    if len(route) > 8:
        route = (*route[:4], "…", *route[-3:])
    return "–".join(route)


def _paths(graph: Graph, start: str, goal: str | None = None) -> tuple[dict[str, float], dict[str, str]]:
    """Dijkstra's search, which stops at the goal and so stays near it.

    Gives each point's distance from the start, and the point before it on the way there.
    """
    reached: dict[str, float] = {}
    came_from: dict[str, str] = {}
    waiting = [(0.0, start, start)]
    while waiting and goal not in reached:
        length, point, before = heapq.heappop(waiting)
        if point not in reached:
            reached[point] = length
            came_from[point] = before
            for other, step in graph[point].items():
                if other not in reached:
                    heapq.heappush(waiting, (length + step, other, point))
    return reached, came_from


def _way_back(came_from: dict[str, str], end: str, start: str) -> list[str]:
    """The points from `end` back to where a search started."""
    path = [end]
    while path[-1] != start:
        path.append(came_from[path[-1]])
    return path


class Routes:
    """`lines` maps pairs of points to lengths. The loops are independent, complete, and each as short as it can be."""

    def __init__(self, lines: Mapping[tuple[str, str], float], known: Collection[str]) -> None:
        self.known = known
        self.graph: Graph = defaultdict(dict)
        for (one, other), length in lines.items():
            self.graph[one][other] = self.graph[other][one] = length
        self._order = {point: index for index, point in enumerate(self.graph)}
        self.loops = self._loops(lines)
        self.core: Graph = defaultdict(dict)  # the lines that are in some loop
        for loop in self.loops:
            for one, other in pairwise(loop):
                self.core[one][other] = self.core[other][one] = self.graph[one][other]
        self.nodes = {point for point, others in self.core.items() if len(others) > 2 and point not in known}

    def length(self, route: Route) -> float:
        """The sum of its lines, in the unit in which they were given."""
        return sum(self.graph[one][other] for one, other in pairwise(route))

    def _loops(self, lines: Mapping[tuple[str, str], float]) -> list[Route]:
        """Each line that the spanning tree leaves out closes one loop. It then joins the tree, to shorten the next."""
        grown, depth = self._spanning_tree()
        closing = [(one, other) for one, other in lines if other not in grown[one]]
        closing.sort(key=lambda pair: depth[pair[0]] + depth[pair[1]])
        loops = []
        for one, other in closing:
            _, came_from = _paths(grown, one, other)
            ring = _way_back(came_from, other, one)
            grown[one][other] = grown[other][one] = lines[one, other]
            loops.append(self._as_observed(self._from_known_point(ring)))
        return loops

    def _spanning_tree(self) -> tuple[Graph, dict[str, float]]:
        """The shortest ways out from the known points, and each point's distance along them."""
        whole: Graph = defaultdict(dict, {point: dict(others) for point, others in self.graph.items()})
        for point in self.graph:
            if point in self.known:
                whole[_KNOWN][point] = whole[point][_KNOWN] = 0.0
        tree: Graph = defaultdict(dict)
        depth: dict[str, float] = {}
        for root in (_KNOWN, *self.graph):
            if root in depth:
                continue
            reached, came_from = _paths(whole, root)
            depth |= reached
            for point, before in came_from.items():
                if point != before:
                    tree[point][before] = tree[before][point] = whole[point][before]
        return tree, depth

    def _from_known_point(self, ring: list[str]) -> Route:
        """A ring as a route: between two known points, or else round and back to a known one if it has any."""
        if _KNOWN in ring:
            gap = ring.index(_KNOWN)
            return (*ring[gap + 1 :], *ring[:gap])
        start = next((index for index, point in enumerate(ring) if point in self.known), 0)
        return (*ring[start:], *ring[: start + 1])

    def _as_observed(self, route: Route) -> Route:
        """The way round that starts with the line that was booked first."""
        return min(route, route[::-1], key=lambda way: (self._order[way[0]], self._order[way[1]]))

    def links(self) -> list[Route]:
        """In a nodal network, the routes from each node to the next node or known point."""
        found: dict[Route, None] = {}
        nodes = [point for point in self.core if point in self.nodes]
        for node in nodes:
            for step in self.core[node]:
                route = [node, step]
                while route[-1] not in self.nodes and route[-1] not in self.known:
                    route.append(next(point for point in self.core[route[-1]] if point != route[-2]))
                found[min(tuple(route), tuple(route[::-1]))] = None
        return list(found)

    def spurs(self) -> list[Route]:
        """The routes that no loop checks: out to each dead end, or across to a loop that hangs by them."""
        loose = self._outside_loops()
        found = []
        seen = set[str]()
        # A spur is measured from a known point if it has one, or else from a loop.
        for root in sorted(self.graph, key=lambda point: (point not in self.known, point not in self.core)):
            if root in seen or not loose[root]:
                continue
            _, came_from = _paths(loose, root)
            seen.update(came_from)
            for end in came_from:
                if end != root and len(loose[end]) == 1:
                    found.append(tuple(reversed(_way_back(came_from, end, root))))
        return found

    def _outside_loops(self) -> Graph:
        loose: Graph = defaultdict(dict)
        for one, others in self.graph.items():
            loose[one] = {other: length for other, length in others.items() if other not in self.core.get(one, ())}
        return loose
