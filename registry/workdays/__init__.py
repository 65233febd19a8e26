"""The working-day calendar: Russia's, with the days that staff have set otherwise."""
