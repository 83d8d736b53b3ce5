from stallverk.cli.main import main

raise SystemExit(main())
