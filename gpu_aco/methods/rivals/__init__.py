"""The paper's rivals, `tabu` and `evolution`, on the loop in `baseline`."""
