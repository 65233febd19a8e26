// Drag and drop for uploads, and statuses that change without a reload. Pages work without it.
"use strict";

(() => {
  const LIVE = "[data-live], #result_list";
  const BUSY = ".badge-busy";

  function setUpDropZone(zone) {
    const input = zone.querySelector("input[type=file]");
    const list = zone.querySelector("[data-chosen]");
    const send = zone.querySelector("[data-send]");
    const fits = (file) => file.size <= Number(zone.dataset.maxMb) * 2 ** 20;
    let chosen = [];

    function entry(file) {
      const item = document.createElement("li");
      item.textContent = fits(file) ? file.name : `${file.name}: ${zone.dataset.tooLarge}`;
      item.classList.toggle("fault", !fits(file));
      const remove = Object.assign(document.createElement("button"), { type: "button" });
      remove.textContent = zone.dataset.remove;
      remove.addEventListener("click", () => show(chosen.filter((other) => other !== file)));
      item.append(remove);
      return item;
    }

    function show(files) {
      chosen = files;
      const transfer = new DataTransfer();
      files.filter(fits).forEach((file) => transfer.items.add(file));
      input.files = transfer.files;
      list.replaceChildren(...files.map(entry));
      send.hidden = !transfer.files.length;
    }

    zone.classList.add("scripted");
    show([]);
    input.addEventListener("change", () => show([...new Set([...chosen, ...input.files])]));
    // The whole page takes the drop, or a near miss would open the file in the browser.
    document.addEventListener("dragover", (event) => {
      event.preventDefault();
      zone.classList.add("over");
    });
    document.addEventListener("dragleave", () => zone.classList.remove("over"));
    document.addEventListener("drop", (event) => {
      event.preventDefault();
      zone.classList.remove("over");
      show([...chosen, ...event.dataTransfer.files]);
    });
  }

  async function refreshWhileBusy(delay) {
    const region = document.querySelector(LIVE);
    if (!region?.querySelector(BUSY)) return;
    await new Promise((resume) => setTimeout(resume, delay));
    try {
      const response = await fetch(location.href);
      if (response.redirected) return location.reload();
      const fresh = new DOMParser().parseFromString(await response.text(), "text/html").querySelector(LIVE);
      if (fresh && fresh.innerHTML !== region.innerHTML) region.replaceChildren(...fresh.childNodes);
    } catch {
      // The server may be restarting: try again.
    }
    return refreshWhileBusy(Math.min(delay * 1.3, 5000));
  }

  document.addEventListener("DOMContentLoaded", () => {
    document.querySelectorAll("[data-drop]").forEach(setUpDropZone);
    refreshWhileBusy(400);
  });
})();
