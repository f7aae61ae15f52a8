"use strict";

// Pan and zoom over the plan that the server drew. One map unit is a metre: x is A, and y is −B.
const holder = document.querySelector(".plan");
const drawing = holder?.querySelector("svg");
if (drawing) {
  const { x, y, width, height } = drawing.viewBox.baseVal;
  const bounds = L.latLngBounds([-y - height, x], [-y, x + width]);
  const map = L.map(holder, {
    crs: L.CRS.Simple, minZoom: -6, maxZoom: 6, zoomSnap: 0, attributionControl: false, zoomControl: false,
  });
  L.control.zoom({ zoomInTitle: holder.dataset.zoomIn, zoomOutTitle: holder.dataset.zoomOut }).addTo(map);
  L.control.scale({ imperial: false }).addTo(map);

  const piles = [...drawing.querySelectorAll("use")].map((use) => ({
    at: L.latLng(-use.getAttribute("y"), +use.getAttribute("x")),
    name: use.textContent.split("\u2003")[0],
    over: use.getAttribute("href").startsWith("#plan-over"),
    address: use.parentNode.getAttribute("href"),
  }));
  const names = L.layerGroup().addTo(map);

  // Symbols keep a readable size on the screen, and names appear once there is room for them.
  map.on("moveend", () => {
    const pixelsPerMetre = 2 ** map.getZoom();
    for (const shape of drawing.querySelectorAll("defs path")) {
      const least = shape.classList.contains("over") ? 3.5 : Math.min(3.2, 1.4 * pixelsPerMetre);
      shape.setAttribute("transform", `scale(${Math.max(0.4, least / pixelsPerMetre)})`);
    }
    names.clearLayers();
    const view = map.getBounds();
    const named = piles.filter((pile) => view.contains(pile.at) && (pixelsPerMetre >= 11 || pile.over));
    for (const pile of pixelsPerMetre >= 11 || named.length <= 20 ? named : []) {
      const html = Object.assign(document.createElement("span"), { textContent: pile.name });
      const icon = L.divIcon({ html, className: `pile-name${pile.over ? " over" : ""}`, iconAnchor: [-0.5 * pixelsPerMetre - 5, 14] });
      L.marker(pile.at, { icon, interactive: false, keyboard: false }).addTo(names);
    }
  });

  // A finger is wider than a symbol, so a tap opens the nearest pile. A drag that ends on a pile opens nothing.
  drawing.addEventListener("click", (event) => { if (event.detail && !event.ctrlKey) event.preventDefault(); });
  map.on("click", (event) => {
    const gap = (pile) => map.distance(pile.at, event.latlng) * 2 ** map.getZoom();
    const nearest = piles.reduce((best, pile) => (gap(pile) < gap(best) ? pile : best));
    const reach = Math.max(12, 0.8 * 2 ** map.getZoom());
    if (event.originalEvent.detail && !event.originalEvent.ctrlKey && gap(nearest) <= reach) window.location.assign(nearest.address);
  });

  map.fitBounds(bounds, { animate: false });
  L.svgOverlay(drawing, bounds).addTo(map);
}
