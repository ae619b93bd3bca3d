// The lists under Open: this browser's drafts, and the links shared from it.
callcentre.library = (() => {
  const { byId, closeDialog, element, openDialog } = callcentre.page;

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
    const rescue = () => callcentre.files.offerContent(callcentre.drafts.textOf(id), " damaged draft.txt");
    const open = () =>
      callcentre.workspace.open({ kind: "restore", document: plan }, { draftId: id, place: "open", onDone: closeDialog });
    const remove = (done) => done(callcentre.drafts.remove(id));
    const about = plan ? summary : "Choose it to download its text";
    return listRow({ name, about, savedAt }, plan ? open : rescue, "Delete", `Delete “${name}” from this browser?`, remove);
  }

  function linkRow({ id: key, link, name, savedAt }) {
    const show = () => callcentre.links.show(link);
    const question = `Withdraw this link to “${name}”? It will stop opening for everyone.`;
    return listRow({ name, about: "Shared", savedAt }, show, "Withdraw", question, (done) => callcentre.links.withdraw(key, done));
  }

  function show() {
    byId("drafts").replaceChildren(...callcentre.drafts.newestFirst().map(draftRow));
    byId("shared-links").replaceChildren(...callcentre.drafts.links().map(linkRow));
    openDialog({ name: "open" });
  }

  return { show };
})();
