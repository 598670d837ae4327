from rehue.cli import main

main()
