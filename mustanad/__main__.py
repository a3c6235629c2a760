from mustanad.cli import main

main()
