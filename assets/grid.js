// Typing and pasting in the grids. AG Grid Community ignores Ctrl+V, so it is caught here.
window.callcentre ??= {};
callcentre.grid = (() => {
  const FORECAST = "forecast-grid";

  function apiOf(id) {
    try {
      return dash_ag_grid.getApi(id);
    } catch {
      return null; // not drawn yet
    }
  }

  function refreshMarks() {
    for (const grid of document.querySelectorAll("[data-grid]")) apiOf(grid.dataset.grid)?.refreshCells();
  }

  // The block goes to the editable columns from `cell` on, or else from the first.
  function pasteRequest(id, text, cell) {
    const all = apiOf(id)?.getColumns() ?? [];
    const editable = (columns) => columns.filter((c) => c.getColDef().editable).map((c) => c.getColId());
    const columns = editable(all.slice(Math.max(all.indexOf(cell?.column), 0)));
    if (!editable(all).length) return null;
    return {
      kind: "paste",
      text,
      row: cell?.rowIndex ?? 0,
      columns: columns.length ? columns : editable(all),
      all_columns: editable(all),
    };
  }

  document.addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text/plain");
    const target = document.activeElement;
    const within = target.closest("[data-grid]")?.dataset.grid;
    const isBlock = /[\t\n]/.test(text.trim());
    const isTyping = target.matches("input, textarea");
    if (document.querySelector("dialog[open]") || (isTyping && !(within && isBlock))) return;
    if (!within && !document.getElementById(FORECAST)) return;
    const id = within ?? FORECAST;
    const request = pasteRequest(id, text, within && apiOf(id).getFocusedCell());
    if (!request || !(within || isBlock)) return;
    event.preventDefault();
    apiOf(id).stopEditing(true);
    callcentre.commands.paste(request, id);
  });

  Object.assign((window.dashAgGridFunctions ??= {}), {
    requestCellEdit(event, id) {
      const request = { kind: "cell", column: event.column.getColId(), row: event.rowIndex };
      callcentre.workspace.edit({ ...request, text: String(event.newValue ?? "") }, id);
    },
    isRefused(params) {
      const { row, column } = callcentre.form.refusal()?.request ?? {};
      return row === params.node.rowIndex && column === params.column.getColId();
    },
    // Arrow keys move between cells; Tab through thousands of them would trap the keyboard.
    leaveGridUnlessEditing: (params) => (params.editing && params.nextCellPosition) || false,
  });
  return { refreshMarks, forecastPaste: (text) => pasteRequest(FORECAST, text) };
})();
