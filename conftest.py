pytest_plugins = ["tools.checks"]
