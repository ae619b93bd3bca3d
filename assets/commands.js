// What buttons do. A button names its command, with any details, in `data-command`.
window.callcentre ??= {};
callcentre.commands = (() => {
  // One byte past the server's limit is enough for it to refuse a file by name.
  const FILE_BYTES_SENT = 5_000_001;
  const THEME_KEY = "mantine-color-scheme-value";
  const byId = (id) => document.getElementById(id);
  const setProps = (id, props) => dash_clientside.set_props(id, props);
  const element = (tag, properties, ...children) => {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
  };

  let offeredPaste = null;
  let editedItem = null;
  const boxesOf = (dialog) => [...byId(`${dialog}-dialog`).querySelectorAll("input")];

  function closeDialog() {
    document.querySelector("dialog[open]")?.close();
  }

  function openDialog({ name }) {
    closeDialog();
    callcentre.form.clearRefusal();
    const dialog = byId(`${name}-dialog`);
    dialog.showModal();
    const first = dialog.querySelector("input:not([readonly]), textarea, .primary");
    first.focus();
    first.select?.();
  }

  function paste(request, place) {
    const onDone = ({ resizeOffer, isForImport }) => {
      if (isForImport) callcentre.importing.uploadText(request.text);
      if (!resizeOffer) return closeDialog();
      offeredPaste = request;
      setProps("resize-question", { children: resizeOffer.question });
      setProps("resize-start", { value: resizeOffer.start });
      setProps("resize-minutes", { value: resizeOffer.minutes });
      setProps("resize-in-place", { hidden: !resizeOffer.fits });
      openDialog({ name: "resize" });
    };
    callcentre.workspace.edit(request, place, { onDone });
  }

  // `remove` asks first, and takes the row away when its work is done.
  function listRow({ name, about, savedAt }, use, verb, question, remove) {
    const when = savedAt && new Date(savedAt).toLocaleString([], { dateStyle: "medium", timeStyle: "medium" });
    const words = [element("span", {}, name), element("small", {}, [about, when].filter(Boolean).join(" · "))];
    const onclick = () => confirm(question) && remove(() => row.remove());
    const row = element(
      "li",
      {},
      element("button", { className: "button quiet", onclick: use }, ...words),
      element("button", { className: "button quiet", ariaLabel: `${verb} ${name}`, onclick }, verb),
    );
    return row;
  }

  function draftRow({ id, plan, summary, savedAt }) {
    const name = plan ? String(plan.name ?? "Untitled plan") : "A draft that cannot be read";
    const rescue = () => offerContent(callcentre.drafts.textOf(id), " damaged draft.txt");
    const open = () =>
      callcentre.workspace.open({ kind: "restore", document: plan }, { draftId: id, place: "open", onDone: closeDialog });
    const remove = (done) => done(callcentre.drafts.remove(id));
    const about = plan ? summary : "Choose it to download its text";
    return listRow({ name, about, savedAt }, plan ? open : rescue, "Delete", `Delete “${name}” from this browser?`, remove);
  }

  function linkRow({ id: key, link, name, savedAt }) {
    const show = () => showLink(callcentre.links.addressOf(link));
    const question = `Withdraw this link to “${name}”? It will stop opening for everyone.`;
    return listRow({ name, about: "Shared", savedAt }, show, "Withdraw", question, (done) => callcentre.links.withdraw(key, done));
  }

  function askForFile(accept, use) {
    const chooser = element("input", { type: "file", accept });
    chooser.onchange = () => use(chooser.files[0]);
    chooser.click();
  }

  function openFile(file) {
    const reader = new FileReader();
    reader.onload = () => {
      const request = { kind: "file", name: file.name, content: reader.result.split(",")[1] ?? "" };
      callcentre.workspace.open(request, { place: byId("open-dialog").open && "open", onDone: closeDialog });
    };
    reader.readAsDataURL(file.slice(0, FILE_BYTES_SENT));
  }

  function offerFile(href, ending) {
    const name = callcentre.workspace.current().plan.name ?? "";
    const safeName = name.replace(/[^\p{L}\p{N}_]+/gu, " ").trim().slice(0, 80) || "plan";
    element("a", { href, download: safeName + ending }).click();
  }

  function offerContent(content, ending) {
    const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
    offerFile(href, ending);
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }

  function savePlan() {
    const entries = Object.entries(callcentre.workspace.current().plan);
    const lines = entries.map(([key, value]) => `  "${key}": ${JSON.stringify(value)}`);
    offerContent(`{\n${lines.join(",\n")}\n}\n`, ".json");
  }

  // On white in either theme, and at one size, since it is bound for a slide or a document.
  async function savePicture({ chart }) {
    const { data, layout } = byId(chart).querySelector(".js-plotly-plot");
    const figure = { data, layout: { ...layout, paper_bgcolor: "#fff", plot_bgcolor: "#fff" } };
    offerFile(await Plotly.toImage(figure, { format: "png", width: 960, height: 420, scale: 2 }), ` ${chart}.png`);
  }

  function showLink(address) {
    const isLocal = ["127.0.0.1", "localhost", "[::1]"].includes(location.hostname);
    const warning = "This server runs on your own computer, so the link opens only here. For a colleague elsewhere, download the plan or use a team server.";
    setProps("share-link", { value: address });
    setProps("share-warning", { children: isLocal ? warning : "" });
    setProps("copy-link", { children: "Copy link" });
    openDialog({ name: "share" });
  }

  // By the older way, since a server on plain HTTP gets no clipboard interface.
  function copy(text) {
    const supply = (event) => {
      event.clipboardData.setData("text/plain", text);
      event.preventDefault();
    };
    window.addEventListener("copy", supply);
    const isCopied = document.execCommand("copy");
    window.removeEventListener("copy", supply);
    return isCopied;
  }

  function copyLink() {
    byId("share-link").select();
    const isCopied = copy(byId("share-link").value);
    setProps("copy-link", { children: isCopied ? "Copied" : "Press Ctrl+C" });
  }

  function switchTheme() {
    const scheme = document.documentElement.dataset.mantineColorScheme === "dark" ? "light" : "dark";
    setProps("theme", { forceColorScheme: scheme });
    try {
      localStorage.setItem(THEME_KEY, scheme);
    } catch {}
  }

  const commands = {
    closeDialog,
    copyLink,
    openDialog,
    savePicture,
    switchTheme,
    print: () => window.print(),
    saveExport: ({ content, extension }) =>
      offerContent(Uint8Array.from(atob(content), (byte) => byte.charCodeAt(0)), `.${extension}`),
    dismiss: () => callcentre.form.dismiss(),
    edit: ({ then, ...request }) =>
      callcentre.workspace.edit(request, undefined, { onDone: () => then && callcentre.workspace.goTo(then) }),
    editItem({ dialog, name, texts }) {
      editedItem = name;
      for (const box of boxesOf(dialog)) {
        const text = texts[JSON.parse(box.id).name];
        setProps(JSON.parse(box.id), box.type === "checkbox" ? { checked: Boolean(text) } : { value: text });
      }
      openDialog({ name: dialog });
    },
    saveItem({ dialog }) {
      const textOf = (box) => (box.type === "checkbox" ? (box.checked ? "yes" : "") : box.value);
      const texts = Object.fromEntries(boxesOf(dialog).map((box) => [JSON.parse(box.id).name, textOf(box)]));
      callcentre.workspace.edit({ kind: `save_${dialog}`, name: editedItem, texts }, dialog, { onDone: closeDialog });
    },
    open: (request) => callcentre.workspace.open(request, { onDone: closeDialog }),
    undo: () => callcentre.workspace.travel(-1),
    redo: () => callcentre.workspace.travel(1),
    // Both wait their turn, so that they take in an edit that is still on its way.
    download: () => callcentre.workspace.send(savePlan),
    share: () => callcentre.links.share(showLink),
    pasteTyped: () => paste(callcentre.grid.forecastPaste(byId("paste-text").value), "paste"),
    pasteInPlace: () => paste({ ...offeredPaste, in_place: true }, "resize"),
    resize: () =>
      paste({ ...offeredPaste, start: byId("resize-start").value, minutes: byId("resize-minutes").value }, "resize"),
    scale: () => callcentre.workspace.edit({ kind: "scale", text: byId("scale-text").value }, "scale", { onDone: closeDialog }),
    copyTable({ grid }) {
      const isCopied = copy(callcentre.grid.asText(grid));
      callcentre.form.tell(isCopied ? "Copied. Paste it into your spreadsheet." : "The browser did not allow copying.");
    },
    showDrafts() {
      byId("drafts").replaceChildren(...callcentre.drafts.newestFirst().map(draftRow));
      byId("shared-links").replaceChildren(...callcentre.drafts.links().map(linkRow));
      openDialog({ name: "open" });
    },
    chooseFile: () => askForFile(".json,application/json", openFile),
    chooseTable: () => askForFile(".csv,.tsv,.txt,.xlsx,.xls,.ods", callcentre.importing.upload),
    chooseForImport: ({ name, value }) => {
      if (byId(JSON.stringify({ name, type: "import" }))) setProps({ type: "import", name }, { value });
      callcentre.importing.choose(name, value);
    },
    pick({ store, value }, button) {
      for (const each of button.closest(".picks")?.querySelectorAll(`[data-command*='"store": "${store}"']`) ?? []) {
        each.setAttribute("aria-pressed", each === button);
      }
      setProps(store, { data: value });
    },
  };

  function run({ command, ...details }, source) {
    const view = source.closest(".result")?.closest(".view");
    const isOutOfDate = view && (view.matches(".is-pending, .is-stopped") || "saving" in document.body.dataset);
    const usesResult = ["edit", "print", "saveExport"].includes(command) && details.kind !== "toggle_scenario";
    if (usesResult && isOutOfDate) {
      return callcentre.form.tell("That result is out of date. Try again when the new one is shown.");
    }
    commands[command](details, source);
  }

  function clickPoint(click) {
    const chart = dash_clientside.callback_context.inputs_list[0].id;
    if (!click?.points[0].customdata) return;
    run(click.points[0].customdata, byId(chart));
    setProps(chart, { clickData: null }); // so that the same point can be clicked again
  }

  (window.dash_clientside ??= {}).commands = { clickPoint };

  document.addEventListener("click", (event) => {
    const button = event.target.closest("[data-command]");
    if (button) run(JSON.parse(button.dataset.command), button);
    if (event.target.closest("nav a")) callcentre.form.tell("");
  });

  document.addEventListener("keydown", (event) => {
    const { target } = event;
    const dialog = target.closest("dialog");
    if (dialog && event.key === "Enter" && target.matches("input")) {
      event.preventDefault();
      dialog.querySelector(".primary").click();
    }
    if (dialog || target.matches("input, textarea") || !(event.ctrlKey || event.metaKey)) return;
    const key = event.key.toLowerCase();
    if (key !== "z" && key !== "y") return;
    event.preventDefault();
    callcentre.workspace.travel(key === "y" || event.shiftKey ? 1 : -1);
  });

  return { copy, openFile, paste };
})();
