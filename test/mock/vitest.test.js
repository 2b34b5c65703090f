import "../package/consumer/fixture.vitest.js";
