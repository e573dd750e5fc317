// Gathers the licences of what the program ships.
