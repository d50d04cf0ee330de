import { mount } from "../common/mount";
import { Panel } from "./panel";
import "./panel.css";

mount(<Panel />);
