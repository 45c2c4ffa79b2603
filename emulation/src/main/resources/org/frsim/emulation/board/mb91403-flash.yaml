# The expanded board, booting from its flash.
version: 1
extends: mb91403-expanded
boot: external
