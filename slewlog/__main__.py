from slewlog.cli import main

raise SystemExit(main())
