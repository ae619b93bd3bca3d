// Requests to the server, and what the user is told when they do not get through.
callcentre.connection = (() => {
  const PATIENCE_MS = 4000;
  const RESEND_MS = 1000;
  const SILENCE = "The server is not answering. Keep this tab open: your change will be sent again.";
  // Sending these again cannot help. Signing in from another tab, or a restart, mends the others.
  const HOPELESS = [400, 413];
  const plainFetch = window.fetch;

  // Every request is safe to send twice, so it is sent until it is answered.
  async function ask(address, request) {
    const options = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(request) };
    for (let attempt = 1; ; attempt++) {
      const signal = AbortSignal.timeout(PATIENCE_MS * attempt ** 2);
      const response = await plainFetch(address, { ...options, signal }).catch(() => null);
      const reply = await response?.json().catch(() => null);
      if ((reply && response.ok) || HOPELESS.includes(response?.status)) {
        if (attempt > 1) callcentre.form.uncoverNotice();
        return reply ?? { error: "That is too large for the server." };
      }
      callcentre.form.coverNotice(reply?.error ?? SILENCE);
      await new Promise((resolve) => setTimeout(resolve, RESEND_MS));
    }
  }

  // Dash says nothing when the server refuses one of its own requests.
  window.fetch = async (address, options) => {
    const response = await plainFetch(address, options);
    if (String(address).includes("_dash-update-component") && !response.ok) {
      const { error } = await response.clone().json().catch(() => ({}));
      if (error) callcentre.form.warn(error);
    }
    return response;
  };

  return { ask };
})();
