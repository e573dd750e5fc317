// Puts the fonts that figures embed where the program finds them.
