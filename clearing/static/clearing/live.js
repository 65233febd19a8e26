// Drag and drop for uploads, copy and print buttons, and statuses that change without a reload. Pages work without it.
"use strict";

(() => {
  const LIVE = "[data-live], #result_list";
  const BUSY = ".badge-busy";

  function setUpDropZone(zone) {
    const input = zone.querySelector("input[type=file]");
    const list = zone.querySelector("[data-chosen]");
    const send = zone.querySelector("[data-send]");
    const MB = 2 ** 20;
    let chosen = [];

    function objection(file, position) {
      if (file.size > zone.dataset.maxMb * MB) return zone.dataset.tooLarge;
      // Each file's own headers count towards the request's size too.
      const total = chosen.slice(0, position + 1).reduce((sum, each) => sum + each.size + 2048, 0);
      const fits = position < zone.dataset.maxFiles && total <= zone.dataset.maxTotalMb * MB;
      return fits ? "" : zone.dataset.tooMany;
    }

    function button(textContent, files) {
      const element = Object.assign(document.createElement("button"), { type: "button", textContent });
      element.addEventListener("click", () => show(files));
      return element;
    }

    function entry(file, position) {
      const item = document.createElement("li");
      const others = chosen.filter((other) => other !== file);
      const fault = objection(file, position);
      item.textContent = fault ? `${file.name}: ${fault}` : file.name;
      item.classList.toggle("fault", Boolean(fault));
      item.append(button(zone.dataset.remove, others));
      if (position) {
        const moved = [...others.slice(0, position - 1), file, ...others.slice(position - 1)];
        item.append(button(zone.dataset.earlier, moved));
      }
      return item;
    }

    function show(files) {
      chosen = files;
      const transfer = new DataTransfer();
      files.forEach((file) => transfer.items.add(file));
      input.files = transfer.files;
      list.replaceChildren(...files.map(entry));
      send.hidden = !files.length || files.some(objection);
    }

    zone.classList.add("scripted");
    show([]);
    input.addEventListener("change", (event) => {
      // The admin theme's own listener expects its own markup.
      event.stopImmediatePropagation();
      show([...new Set([...chosen, ...input.files])]);
    });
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

  function setUpCopyButton(button) {
    // The clipboard exists only over HTTPS and on this machine.
    button.hidden = !navigator.clipboard;
    button.addEventListener("click", async () => {
      await navigator.clipboard.writeText(button.previousElementSibling.textContent);
      button.textContent = button.dataset.copy;
    });
  }

  function setUpPrintButton(button) {
    button.hidden = false;
    button.addEventListener("click", () => window.print());
  }

  // A double click must not send a form twice. The pause ends, since a download leaves the page open.
  function sendOnce(event) {
    const form = event.target;
    if (form.method !== "post" || event.defaultPrevented) return;
    if (form.dataset.sent) return event.preventDefault();
    form.dataset.sent = "true";
    setTimeout(() => delete form.dataset.sent, 3000);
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
    document.querySelectorAll("[data-copy]").forEach(setUpCopyButton);
    document.querySelectorAll("[data-print]").forEach(setUpPrintButton);
    document.addEventListener("submit", sendOnce);
    refreshWhileBusy(400);
  });
})();
