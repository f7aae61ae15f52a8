"""The loops, connecting routes and spurs of a network of lines."""

import heapq
from collections import defaultdict
from collections.abc import Collection, Mapping
from itertools import pairwise

Route = tuple[str, ...]
Graph = dict[str, dict[str, float]]
_KNOWN = "\0known"  # joined to every known point, so that a route between two of them is a loop too


def named(route: Route) -> str:
    return "–".join(route if len(route) <= 8 else (*route[:4], "…", *route[-3:]))


def _paths(graph: Graph, start: str, goal: str | None = None) -> tuple[dict[str, float], dict[str, str]]:
    """Dijkstra's search, which stops at the goal and so stays near it."""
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


class Routes:
    """`lines` maps pairs of points to lengths. The loops are independent, complete, and each as short as it can be."""

    def __init__(self, lines: Mapping[tuple[str, str], float], known: Collection[str]) -> None:
        self.known = known
        self.graph: Graph = defaultdict(dict)
        for (one, other), length in lines.items():
            self.graph[one][other] = self.graph[other][one] = length
        self._order = {point: index for index, point in enumerate(self.graph)}
        self.loops = self._loops(lines)
        self.core: Graph = defaultdict(dict)
        for one, other in (pair for loop in self.loops for pair in pairwise(loop)):
            self.core[one][other] = self.core[other][one] = self.graph[one][other]
        self.nodes = {point for point, others in self.core.items() if len(others) > 2 and point not in known}

    def length(self, route: Route) -> float:
        return sum(self.graph[one][other] for one, other in pairwise(route))

    def _loops(self, lines: Mapping[tuple[str, str], float]) -> list[Route]:
        whole: Graph = defaultdict(dict, {point: dict(others) for point, others in self.graph.items()})
        for point in filter(self.known.__contains__, self.graph):
            whole[_KNOWN][point] = whole[point][_KNOWN] = 0.0
        grown: Graph = defaultdict(dict)
        depth: dict[str, float] = {}
        for root in (_KNOWN, *self.graph):
            if root not in depth:
                reached, came_from = _paths(whole, root)
                depth |= reached
                for point, before in came_from.items():
                    if point != before:
                        grown[point][before] = grown[before][point] = whole[point][before]
        loops = []
        for one, other in sorted(
            (pair for pair in lines if pair[1] not in grown[pair[0]]), key=lambda p: depth[p[0]] + depth[p[1]]
        ):
            came_from = _paths(grown, one, other)[1]
            path = [other]
            while path[-1] != one:
                path.append(came_from[path[-1]])
            grown[one][other] = grown[other][one] = lines[one, other]
            start = next((i for i, point in enumerate(path) if point == _KNOWN), None)
            start = next((i for i, point in enumerate(path) if point in self.known), 0) if start is None else start
            turned = (*path[start:], *path[: start + 1])
            loops.append(self._as_observed(turned[1:-1] if turned[0] == _KNOWN else turned))
        return loops

    def _as_observed(self, route: Route) -> Route:
        """The way round that starts with the line that was booked first."""
        return min(route, route[::-1], key=lambda way: (self._order[way[0]], self._order[way[1]]))

    def links(self) -> list[Route]:
        """In a nodal network, the routes from each node to the next node or known point."""
        found: dict[Route, None] = {}
        for node in (point for point in self.core if point in self.nodes):
            for step in self.core[node]:
                route = [node, step]
                while route[-1] not in self.nodes and route[-1] not in self.known:
                    route.append(next(point for point in self.core[route[-1]] if point != route[-2]))
                found[min(tuple(route), tuple(route[::-1]))] = None
        return list(found)

    def spurs(self) -> list[Route]:
        """The routes that no loop checks: out to each dead end, or across to a loop that hangs by them."""
        loose: Graph = defaultdict(dict)
        for one, others in self.graph.items():
            loose[one] = {other: length for other, length in others.items() if other not in self.core.get(one, ())}
        found = []
        seen = set[str]()
        for root in sorted(self.graph, key=lambda point: (point not in self.known, point not in self.core)):
            if root not in seen and loose[root]:
                came_from = _paths(loose, root)[1]
                seen.update(came_from)
                for end in (point for point in came_from if point != root and len(loose[point]) == 1):
                    path = [end]
                    while path[-1] != root:
                        path.append(came_from[path[-1]])
                    found.append(tuple(path[::-1]))
        return found
