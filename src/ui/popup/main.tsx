import { mount } from "../common/mount";
import { Popup } from "./popup";
import "./popup.css";

mount(<Popup />);
