// Dash says nothing when the server refuses a request. This shows the server's own words.
window.callcentre ??= {};
callcentre.connection = (() => {
  const plainFetch = window.fetch;
  const SIZE_REFUSED = 413;
  let lastRefusal = "";

  window.fetch = async (address, options) => {
    const response = await plainFetch(address, options);
    if (String(address).includes("_dash-update-component") && response.status >= 400) {
      const { error } = await response.clone().json().catch(() => ({}));
      if (error) callcentre.form.warn((lastRefusal = error));
      // Sending it again cannot help, and every later edit waits behind it.
      if (response.status === SIZE_REFUSED && options.body.includes('"reply.data"')) {
        callcentre.workspace.giveUp(error ?? "That is too large for the server.");
      }
    } else if (response.ok) {
      lastRefusal = "";
    }
    return response;
  };

  return { lastRefusal: () => lastRefusal };
})();
