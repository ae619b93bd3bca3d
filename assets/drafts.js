// What the browser stores: drafts, which outlive the tab, and each tab's own undo history.
// Both carry a version, and every later release must still read this one.
window.callcentre ??= {};
callcentre.drafts = (() => {
  const VERSION = 1;
  const DRAFT = "callcentre.draft.";
  const TAB = "callcentre.tab";

  // Storage can be switched off, full or damaged, and none of these may stop the page.
  function read(storage, key) {
    try {
      const stored = JSON.parse(window[storage].getItem(key));
      return stored?.version === VERSION ? stored : null;
    } catch {
      return null;
    }
  }

  function write(storage, key, value) {
    try {
      window[storage].setItem(key, JSON.stringify({ version: VERSION, ...value }));
      return true;
    } catch {
      return false;
    }
  }

  function newestFirst() {
    let keys = [];
    try {
      keys = Object.keys(localStorage).filter((key) => key.startsWith(DRAFT));
    } catch {}
    return keys
      .map((key) => ({ ...read("localStorage", key), id: key.slice(DRAFT.length) }))
      .filter((draft) => draft.plan)
      .sort((a, b) => b.savedAt - a.savedAt);
  }

  function readTab() {
    const tab = read("sessionStorage", TAB);
    const isWhole = Array.isArray(tab?.history) && tab.history[tab.position]?.plan;
    return isWhole ? tab : null;
  }

  function saveTab(history, position) {
    if (!write("sessionStorage", TAB, { history, position })) {
      write("sessionStorage", TAB, { history: [history[position]], position: 0 });
    }
  }

  return {
    newestFirst,
    readTab,
    saveTab,
    newId: () => crypto.getRandomValues(new Uint32Array(3)).join("-"),
    planOf: (id) => read("localStorage", DRAFT + id)?.plan,
    save: (id, plan, summary) => write("localStorage", DRAFT + id, { plan, summary, savedAt: Date.now() }),
    remove: (id) => localStorage.removeItem(DRAFT + id),
    isKeyOf: (key, id) => key === DRAFT + id,
  };
})();
