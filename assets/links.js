// The links shared from this browser. Each is kept with the key that alone can withdraw it.
window.callcentre ??= {};
callcentre.links = (() => {
  const newKey = () => [...crypto.getRandomValues(new Uint8Array(32))].map((b) => b.toString(16).padStart(2, "0")).join("");
  const addressOf = (link) => location.origin + callcentre.workspace.root() + link;

  function share(onShared) {
    const key = newKey();
    callcentre.workspace.send({ kind: "share", key, page: callcentre.workspace.page() }, ({ error, link }) => {
      if (error) return callcentre.form.warn(`No link was made. ${error}`);
      const name = callcentre.workspace.current().plan.name ?? "Untitled plan";
      const isListed = callcentre.drafts.saveLink(key, { link, name });
      if (isListed) callcentre.form.dismiss();
      else callcentre.form.warn("This browser cannot store the link, so it cannot withdraw it later.");
      onShared(addressOf(link));
    });
  }

  function withdraw(key, onDone) {
    callcentre.workspace.send({ kind: "withdraw", key }, ({ error }) => {
      if (error) return callcentre.form.refuse("open", `The link still works. ${error}`, {});
      callcentre.drafts.removeLink(key);
      onDone();
    });
  }

  return { addressOf, share, withdraw };
})();
