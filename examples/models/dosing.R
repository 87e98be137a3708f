# Writes a trajectory of dosing.toml to standard output, with deSolve.
# To see a failure, leave 36 out of the times of the doses.
library(deSolve)

rates <- function(t, y, p) {
  with(as.list(c(y, p)), list(
    c(-absorption * gut, absorption * gut - elimination * blood),
    concentration = blood / volume))
}

doses <- data.frame(var = "gut", time = c(12, 24, 36, 48, 60), value = 100, method = "add")
out <- ode(y = c(gut = 100, blood = 0), times = seq(0, 70, by = 1), func = rates,
           parms = c(absorption = 1.5, elimination = log(2) / 7, volume = 40),
           events = list(data = doses), rtol = 1e-10, atol = 1e-12)
write.csv(out, row.names = FALSE)
