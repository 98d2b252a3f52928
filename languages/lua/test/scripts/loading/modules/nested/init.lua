return { counter = require("modules.counter") }
