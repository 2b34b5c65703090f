// An agent's credentials from start to end, offline. Run it with: npm start
// Each part stands alone, and can be copied.
await import("./agent/credentials.js");
await import("./agent/budget.js");
await import("./agent/drill.js");
