from panelsim.cli import main

main()
